#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"
#include "core/solids/bodies/Pose.h"
#include "core/solids/coupling/Pockets.h"

namespace brisance {

/// Solid to fluid, between voxelisations: every closed face is a piston (the paper's section 4.2).
///
/// For each cut voxel of the bricks, first squeezes out some of its excess, adiabatically and no faster than
/// a piston at its pace would; but slack gas just takes the volume that the voxels give it. Then hands the
/// kernels its walls' speeds for the coming step, and adds the volume that they will sweep, unless it is in a
/// slack pocket. `motions` has an entry for each owner. Returns the bricks that must be visited again even if
/// no body is in them.
std::set<int> driveWalls(GasGrid& gas, Walls& walls, const std::set<int>& bricks,
                         const std::vector<BodyState>& motions, const FlowStep& step,
                         const Pockets& pockets = {});

} // namespace brisance
