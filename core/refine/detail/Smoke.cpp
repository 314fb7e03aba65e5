#include "core/refine/detail/Smoke.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

constexpr int kMostShift = SmokeFields::kMostShift;

/// Less gives no light that shows.
constexpr float kLeastFlame = 1e-3F;

bool isSeen(float density, float flame) {
    return density >= Smoke::kLeastDensity || flame >= kLeastFlame;
}

CellRange smokyCells(const Frame& frame) {
    const CellRange range = frame.cellsWith(Smoke::kLeastDensity, kLeastFlame);
    const Vec3i margin = Vec3i::Constant(kMostShift + 1);
    const CellRange all = frame.layout().allCells();
    return range.isEmpty() ? range : all.intersection({range.min() - margin, range.max() + margin});
}

} // namespace

Smoke::Smoke(const Frame& frame, const Scene& scene, const Vec3& origin, const Barriers& barriers)
    : _barriers(barriers.measuredFrom(origin)), _eddies(scene, frame.contents().index),
      _cells(smokyCells(frame)) {
    _fields.stillTemperature = float(frame.atmosphere().air().temperature);
    if (_cells.isEmpty())
        return;
    const BrickLayout& layout = frame.layout();
    const VoxelGrid grid{layout.origin - origin + layout.voxel * _cells.min().cast<double>(), layout.voxel,
                         (_cells.sizes() + Vec3i::Ones()).cwiseMax(2)};
    tbb::parallel_for_each(std::array{&_fields.gas, &_fields.velocity, &_fields.inward},
                           [&](Field3<Eigen::Array4f>* field) {
                               *field = {grid, Eigen::Array4f::Zero()};
                           });
    _near = Field3<std::uint8_t>(grid, 0);
    std::vector<int> bricks;
    layout.forEachBrickIn(_cells.min(), _cells.max(), [&](int index) { bricks.push_back(index); });
    tbb::parallel_for_each(bricks, [&](int index) {
        FrameBrick brick;
        frame.read(index, brick);
        layout.forEachVoxel(index, _cells, [&](const Vec3i& cell, int i) {
            const Vec3i at = cell - _cells.min();
            _fields.gas[at] = {brick.visible(i), brick.temperature(i), brick.flame[i], 0};
            _fields.velocity[at] = {brick.velocity[0][i], brick.velocity[1][i], brick.velocity[2][i], 0};
            _near[at] = isSeen(brick.visible(i), brick.flame[i]) ? 1 : 0;
        });
    });
    redoBesideWalls();
    findEdges();
}

/// A voxel whose centre is all but on a wall may hold the other side's gas, so it takes that of the next.
void Smoke::redoBesideWalls() {
    const VoxelGrid& grid = _fields.gas.grid();
    for (int axis = 0; axis < 3 && !_barriers.empty(); ++axis) {
        const Vec3 reach = Barriers::kStrayReach * grid.voxel * Vec3::Unit(axis);
        const Field3<Eigen::Array4f> before = _fields.gas;
        _fields.gas.forEach([&](const Vec3i& cell, Eigen::Array4f& gas) {
            const Vec3 centre = grid.centre(cell);
            if (!_barriers.separates(centre - reach, centre + reach))
                return;
            const Vec3i next =
                cell + (_barriers.separates(centre, centre + reach) ? -1 : 1) * Vec3i::Unit(axis);
            gas = grid.contains(next) && !_barriers.separates(centre, grid.centre(next)) ? before[next]
                                                                                         : clearAir();
        });
    }
}

void Smoke::sampleBatch(DetailBatch& batch) const {
    if (_barriers.empty())
        return sampleSmoke(_fields, _eddies.field(), batch);
    sampleSmoke(
        _fields, _eddies.field(), batch, [&](const Vec3f& point, const Vec3f& source, Eigen::Array4f& gas) {
            const Vec3 voxel = Vec3::Constant(_fields.gas.grid().voxel);
            const Vec3 from = source.cast<double>();
            if (_barriers.mayTouch(Box(from - voxel, from + voxel).extend(point.cast<double>())))
                gas = _barriers
                          .sample(_fields.gas, _barriers.stopShort(point.cast<double>(), from).cast<float>())
                          .value_or(clearAir());
        });
}

void Smoke::findEdges() {
    const Vec3i last = _fields.gas.grid().cells - Vec3i::Ones();
    for (int axis = 0; axis < 3; ++axis) {
        const std::ptrdiff_t stride = &_near[Vec3i::Unit(axis)] - &_near[Vec3i::Zero()];
        const Field3<std::uint8_t> before = _near;
        _near.forEach([&](const Vec3i& cell, std::uint8_t& near) {
            const auto along = [&](const auto& field, int steps) -> const auto& {
                return (&field[cell])[stride * std::clamp(steps, -cell[axis], last[axis] - cell[axis])];
            };
            for (int steps = -kMostShift; steps <= kMostShift; ++steps)
                near |= along(before, steps);
            const float low = along(_fields.gas, -1)[0] + along(_fields.gas, -2)[0];
            const float high = along(_fields.gas, 1)[0] + along(_fields.gas, 2)[0];
            _fields.inward[cell][axis] = (high - low) / (high + low + 4 * kLeastDensity);
        });
    }
    _fields.inward.forEach(
        [](const Vec3i&, Eigen::Array4f& inward) { inward /= std::sqrt(inward.square().sum() + 0.04F); });
}

} // namespace brisance
