#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"
#include "core/stage/Stage.h"

// Where a fireball goes is decided in its first milliseconds, by the vortices that the shock and its
// reflections leave in it. A draft's charge is about a voxel wide, too small to hold them. So those
// milliseconds are simulated again at the final voxel size, and the draft goes on from that gas.
namespace brisance {

/// When the draft takes over that gas; infinite if the stage needs no fine start.
double fineStartEnd(const Stage& stage);

/// Replaces the gas, which must be at that time. Voxels that walls touch keep their own. Returns the speed
/// that should set the next step.
double takeFineStart(const Stage& stage, GasGrid& gas, const Walls& walls);

} // namespace brisance
