#pragma once // Internal: see app/api.

#include "core/solids/cells/Polygon.h"

namespace brisance::cells {

/// Convex regions that fill a box. One or more of them make each cell.
struct Partition {
    struct Region {
        std::vector<Plane> planes;
        Box bounds;
        int cell = 0;
    };
    /// The face that two regions share. It faces out of the first.
    struct Joint {
        int first;
        int second;
        Polygon face;
    };

    std::vector<Region> regions;
    std::vector<Joint> joints;
    int cellCount = 0;
};

/// A cell about each seed. The square of a distance d is dᵀ `metric` d.
Partition voronoi(const std::vector<Vec3>& seeds, const Eigen::Matrix3d& metric, const Box& bounds);

/// Toothed blocks of bricks, about `size` across, that meet only along mortar.
Partition masonry(const Box& bounds, double size, std::uint64_t seed);

} // namespace brisance::cells
