#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// The point from which pictures measure positions, since they keep them in floats. It is the world's origin
/// unless the grid is far from there, and then a round place near the grid.
inline Vec3 renderOrigin(const VoxelGrid& grid) {
    // In voxels. Within this, a float is good to a two-thousandth of one.
    constexpr double near = 4096;
    if (grid.origin.cwiseAbs().maxCoeff() < near * grid.voxel)
        return Vec3::Zero();
    const double step = decadeOf(near / 4 * grid.voxel);
    return step * (grid.origin / step).array().round();
}

inline Vec3 renderOrigin(const Domain& domain) {
    return renderOrigin(VoxelGrid{domain.min, domain.voxelSize()});
}

} // namespace brisance
