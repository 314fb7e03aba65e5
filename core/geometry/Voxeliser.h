#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"
#include "core/geometry/VoxelGrid.h"

#include <functional>

namespace brisance {

/// Calls visit(box) for dexels (depth elements, after Van Hook 1986): upright boxes that together fill the
/// surface's inside within the grid. Each lies in one column of voxels. They are exact along Z, and across it
/// as fine as the smaller of the voxel and each part needs, so a shape keeps its volume however small it is.
/// Overlaps count once.
void forEachDexel(const Surface& surface, const VoxelGrid& grid,
                  const std::function<void(const Box&)>& visit);

struct PartialVolume {
    Vec3i cell;
    double fraction = 0; ///< Of the voxel that is inside.
    Vec3 centroid;       ///< Of that part, in the world.
};

/// The voxels that the surface's inside reaches, in a fixed order.
std::vector<PartialVolume> voxelise(const Surface& surface, const VoxelGrid& grid);

/// The sum of those partial volumes, in m³.
double voxelVolume(const Surface& surface, const VoxelGrid& grid);

} // namespace brisance
