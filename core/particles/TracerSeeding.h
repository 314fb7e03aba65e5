#pragma once

#include "core/geometry/Surface.h"
#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// `count` points spread evenly through the surface's inside within the grid, whose volume is `volume`.
/// Points close in the list are close in space, so tracers that follow each other read the same voxels.
std::vector<Vec3> seedPoints(const Surface& surface, const VoxelGrid& grid, double volume, int count,
                             std::uint64_t seed);

} // namespace brisance
