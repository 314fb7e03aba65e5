#include "core/gas/walls/Footprint.h"

#include "core/geometry/LineCaster.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// The deciding point's offset from a voxel's centre, in voxels. Unequal, so that no diagonal face passes
/// through it.
constexpr std::array kNudge{1.37e-4, 2.11e-4, 2.93e-4};

std::vector<double> wholeNumbers(int first, int last) {
    std::vector<double> numbers;
    for (int i = first; i <= last; ++i)
        numbers.push_back(i);
    return numbers;
}

/// Casts the lines through voxel centres, in a space where those are the whole numbers.
class FootprintCaster {
public:
    FootprintCaster(const Surface& surface, const Transform& worldFromSurface, const BrickLayout& layout)
        : _surface(surface), _layout(layout), _points(surface.mesh.vertices.size()) {
        const Transform gridFromSurface = Eigen::Scaling(1 / layout.voxel) *
                                          Eigen::Translation3d(-decidingPoint(layout, Vec3i::Zero())) *
                                          worldFromSurface;
        for (std::size_t i = 0; i < _points.size(); ++i) {
            _points[i] = gridFromSurface * surface.mesh.vertices[i];
            _bounds.extend(_points[i]);
        }
        _bounds = _bounds.intersection(Box(Vec3::Constant(-1), layout.cells.cast<double>()));
    }

    Footprint run() {
        if (_bounds.isEmpty() || !_bounds.sizes().allFinite())
            return {};
        _first = _bounds.min().array().ceil().cast<int>().max(0);
        const Vec3i last = _bounds.max().array().floor().cast<int>().min(_layout.cells.array() - 1);
        std::array<std::vector<Crossing>, 3> crossings;
        const auto cast = [&](int axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            crossings[axis] =
                castLines({axis, wholeNumbers(_first[u], last[u]), wholeNumbers(_first[v], last[v])}, _points,
                          _surface.mesh.triangles);
        };
        if (_surface.mesh.triangles.size() > 10'000)
            tbb::parallel_for(0, 3, cast);
        else
            for (int axis = 0; axis < 3; ++axis)
                cast(axis);
        for (int axis = 0; axis < 3; ++axis)
            for (const Crossing& crossing : crossings[axis])
                addHits(axis, crossing);
        forEachInsideSpan(crossings[0], _surface.closedCount(),
                          [&](const Crossing& from, const Crossing& to) { fill(from, to); });
        return std::move(_footprint);
    }

private:
    Vec3i cellOn(int axis, const Crossing& crossing, int along) const {
        Vec3i cell = _first;
        cell[axis] = along;
        cell[(axis + 1) % 3] += int(crossing.iu);
        cell[(axis + 2) % 3] += int(crossing.iv);
        return cell;
    }

    void addHits(int axis, const Crossing& crossing) {
        const int count = _layout.cells[axis];
        if (crossing.depth < -0.501 || crossing.depth > count - 0.499)
            return;
        const Triangle& t = _surface.mesh.triangles[crossing.triangle];
        const Vec3 normal = (_points[t[1]] - _points[t[0]]).cross(_points[t[2]] - _points[t[0]]).normalized();
        const int below = int(std::floor(crossing.depth));
        for (const int along : {below, below + 1}) {
            if (along < 0 || along >= count)
                continue;
            const CellAddress address = _layout.address(cellOn(axis, crossing, along));
            const double distance = std::abs(crossing.depth - along);
            _footprint[address.brick].hits.push_back({std::uint16_t(address.cell),
                                                      std::uint8_t(2 * axis + (along == below ? 1 : 0)),
                                                      float(distance),
                                                      float(square(normal[axis])),
                                                      {normal, distance}});
        }
    }

    void fill(const Crossing& from, const Crossing& to) {
        const double limit = _layout.cells.x() - 1;
        const int last = int(std::floor(std::clamp(to.depth, -1.0, limit)));
        for (int x = int(std::floor(std::clamp(from.depth, -1.0, limit))) + 1; x <= last; ++x) {
            const CellAddress address = _layout.address(cellOn(0, from, x));
            _footprint[address.brick].inside.set(address.cell);
        }
    }

    const Surface& _surface;
    const BrickLayout& _layout;
    std::vector<Vec3> _points;
    Box _bounds;
    Vec3i _first{0, 0, 0};
    Footprint _footprint;
};

} // namespace

Footprint makeFootprint(const Surface& surface, const Transform& worldFromSurface,
                        const BrickLayout& layout) {
    return FootprintCaster(surface, worldFromSurface, layout).run();
}

Vec3 decidingPoint(const VoxelGrid& grid, const Vec3i& cell) {
    return grid.worldFromGrid(cell.cast<double>() + Vec3(kNudge.data()));
}

WallPlane::WallPlane(const Vec3& normal, double distance)
    : _normal((kScale * normal).array().round().cast<std::int8_t>()),
      _distance(std::int8_t(std::lround(kScale * distance))) {}

Vec3 WallPlane::normal() const {
    return _normal.cast<double>() / kScale;
}

} // namespace brisance
