#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// From 0 in the voxels at the grid's free sides to 1 at `width` voxels within, so that what the box cuts off
/// shows no edge. `place` is in grid space.
inline float fadeAtFreeSides(const VoxelGrid& grid, const Boundaries& boundaries, const Vec3f& place,
                             float width) {
    float fade = 1;
    for (int side = 0; side < 6; ++side) {
        const float within =
            side % 2 == 0 ? place[side / 2] : float(grid.cells[side / 2] - 1) - place[side / 2];
        if (boundaries[side] == Boundary::Free)
            fade *= std::clamp(within / width, 0.0F, 1.0F);
    }
    return fade;
}

} // namespace brisance
