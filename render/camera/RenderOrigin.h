#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// The point from which pictures measure positions, since they keep them in floats. It is the world's origin
/// unless the grid is far from there, and then a round place near the grid.
Vec3 renderOrigin(const VoxelGrid& grid);

inline Vec3 renderOrigin(const Domain& domain) {
    return renderOrigin(VoxelGrid{domain.min, domain.voxelSize()});
}

} // namespace brisance
