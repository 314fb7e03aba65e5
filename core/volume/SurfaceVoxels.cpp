#include "core/volume/SurfaceVoxels.h"

namespace brisance {
namespace {

using Corners = std::array<Vec3, 3>;

/// Triangle against voxel, by the separating axis theorem (Akenine-Möller 2001).
class TriangleTest {
public:
    explicit TriangleTest(const Corners& corners) {
        add(corners, (corners[1] - corners[0]).cross(corners[2] - corners[0]));
        for (int edge = 0; edge < 3; ++edge)
            for (int axis = 0; axis < 3; ++axis)
                add(corners, (corners[(edge + 1) % 3] - corners[edge]).cross(Vec3::Unit(axis)));
    }

    /// For a voxel that overlaps the triangle's box.
    bool touches(const Vec3i& voxel) const {
        const Vec3 centre = voxel.cast<double>() + Vec3::Constant(0.5);
        return std::ranges::all_of(_slabs, [&](const Slab& slab) {
            const double along = slab.axis.dot(centre);
            return along >= slab.low && along <= slab.high;
        });
    }

private:
    struct Slab {
        Vec3 axis;
        double low;
        double high;
    };

    void add(const Corners& corners, const Vec3& axis) {
        const auto [low, high] =
            std::minmax({axis.dot(corners[0]), axis.dot(corners[1]), axis.dot(corners[2])});
        // A little over half, so that rounding opens no gap.
        const double reach = 0.501 * axis.lpNorm<1>();
        _slabs[_count++] = {axis, low - reach, high + reach};
    }

    std::array<Slab, 10> _slabs{};
    int _count = 0;
};

void markTriangle(SurfaceVoxels& marks, const Corners& corners, const Box& within) {
    Box box(corners[0]);
    box.extend(corners[1]).extend(corners[2]);
    if (!box.intersects(within))
        return;
    // A large slanted triangle touches little of its box, so it is halved across its longest edge.
    if (box.sizes().maxCoeff() > BrickSet::kSide) {
        const auto length = [&](int edge) { return (corners[(edge + 1) % 3] - corners[edge]).squaredNorm(); };
        const int longest = std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
        for (const int end : {longest, (longest + 1) % 3}) {
            Corners half = corners;
            half[end] = (corners[longest] + corners[(longest + 1) % 3]) / 2;
            markTriangle(marks, half, within);
        }
        return;
    }
    MarkedBrick* entry = nullptr;
    const auto mark = [&](const Vec3i& voxel) {
        const Vec3i brick = BrickSet::brickOf(voxel);
        if (entry == nullptr || entry->brick != brick)
            entry = &marks.try_emplace(spatialHashKey(brick), MarkedBrick{brick, {}}).first->second;
        entry->mask.set(BrickSet::placeOf(voxel));
    };
    const Vec3i first = box.min().array().floor().cast<int>();
    const Vec3i last = box.max().array().floor().cast<int>();
    // Most triangles of a fine mesh lie within one row of voxels, and then touch them all.
    if ((last.array() > first.array()).count() <= 1)
        return forEachIndex(first, last, mark);
    const TriangleTest test(corners);
    forEachIndex(first, last, [&](const Vec3i& voxel) {
        if (test.touches(voxel))
            mark(voxel);
    });
}

} // namespace

void markMesh(SurfaceVoxels& marks, const TriangleMesh& mesh, const Transform& from, const Transform& to,
              const CellRange& bricks) {
    // A faster body leaves gaps in its wake, which no one sees.
    constexpr double mostPlaces = 8;
    const Box within((BrickSet::kSide * bricks.min()).cast<double>(),
                     (BrickSet::kSide * (bricks.max() + Vec3i::Ones())).cast<double>());
    for (const Triangle& t : mesh.triangles) {
        Corners end;
        Corners back;
        double furthest = 0;
        for (int k = 0; k < 3; ++k) {
            end[k] = to * mesh.vertices[t[k]];
            back[k] = from * mesh.vertices[t[k]] - end[k];
            furthest = std::max(furthest, back[k].lpNorm<Eigen::Infinity>());
        }
        const int earlier = int(std::min(std::ceil(furthest), mostPlaces));
        for (int place = 0; place <= earlier; ++place) {
            const double part = double(place) / std::max(earlier, 1);
            markTriangle(marks, {end[0] + part * back[0], end[1] + part * back[1], end[2] + part * back[2]},
                         within);
        }
    }
}

} // namespace brisance
