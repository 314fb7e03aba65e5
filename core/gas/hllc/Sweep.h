#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

namespace brisance {

/// Active bricks in an unbroken line along an axis.
struct Run {
    int axis = 0;
    Vec3i firstBrick;
    int brickCount = 0;
};

/// Sixteen pencils side by side, the length of a run: those at one Z within its bricks for runs along X and
/// Y, and at one Y for runs along Z.
struct Slice {
    const Run* run = nullptr;
    int offset = 0;

    /// Which of a brick's rows is the slice's i-th there.
    int rowInBrick(int i) const { return run->axis == 2 ? i * kLanes + offset : offset * kLanes + i; }
};

struct SweepSettings {
    float dtOverVoxel = 0;
    /// The step's last sweep also restores the floor of the internal energy and measures the signal speed.
    int lastAxis = 2;
    // As in FlowStep.
    int mostSubsteps = 1;
    float stillThreshold = 0;
    bool wallsAreFixed = false;
};

/// A row's mass flux in a sweep, so that fuel and smoke can follow it.
struct alignas(64) MassFluxRow {
    float density[kLanes]; ///< Before the sweep.
    float flux[kLanes];    ///< Of mass, through the low face.
};

/// A thread's scratch memory.
struct SweepBuffers {
    std::vector<GasRow*> rows;
    std::vector<const GasRow*> ahead;
    std::vector<const WallRow*> walls;
    std::vector<WallRow> movedWalls; ///< Copies, which move on at each substep.
    std::vector<FireRow*> fire;
    std::vector<MassFluxRow> passages;
};

/// Advances a slice in place, along its run. Meanwhile it prefetches the `next` one, if there is
/// one. Returns the fastest signal on the last axis.
float sweepSlice(GasGrid& gas, const Walls& walls, Slice slice, Slice next, const SweepSettings& settings,
                 SweepBuffers& buffers);

} // namespace brisance
