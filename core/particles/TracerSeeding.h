#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"
#include "core/geometry/VoxelGrid.h"
#include "core/support/HugePages.h"

namespace brisance {

/// `count` points in grid space, spread evenly through the surface's inside within the grid, whose volume is
/// `volume`. Points close in the list are close in space, so tracers that follow each other read the same
/// voxels.
HugeVector<Vec3f> seedPoints(const Surface& surface, const VoxelGrid& grid, double volume, int count,
                             std::uint64_t seed);

} // namespace brisance
