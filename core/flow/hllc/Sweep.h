#pragma once

#include "core/flow/GasGrid.h"
#include "core/flow/walls/Walls.h"

namespace brisance {

/// Active bricks in an unbroken line along an axis.
struct Run {
    int axis = 0;
    Vec3i firstBrick;
    int brickCount = 0;
};

struct SweepSettings {
    float dtOverVoxel = 0;
    /// The step's last sweep also restores the heat floor and measures the signal speed.
    int lastAxis = 2;
};

/// A thread's scratch memory.
struct SweepBuffers {
    std::vector<GasRow*> rows;
    std::vector<const WallRow*> walls;
    std::vector<GasRow> transposed;
};

/// Advances, in place, one slice of a run along its axis: sixteen pencils side by side. The slice is a Z
/// within the bricks for runs along X and Y, and a Y for runs along Z. Returns the fastest signal on the last
/// axis.
float sweepSlice(GasGrid& gas, const Walls& walls, const Run& run, int slice, const SweepSettings& settings,
                 SweepBuffers& buffers);

} // namespace brisance
