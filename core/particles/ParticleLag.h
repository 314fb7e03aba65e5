#pragma once // Internal: see app/api.

#include <cstdint>
#include <utility>

namespace brisance {

/// How far the particles are behind the gas. A shock scheme's step is sized by sound, and most gas goes a
/// small part of a voxel in it, so they may wait and then be carried through several steps at once.
struct ParticleLag {
    /// They wait until the fastest gas has gone this many voxels, or for this many steps, in which no wave
    /// has passed them.
    static constexpr double kMostVoxels = 1;
    static constexpr int kMostSteps = 4;

    /// Counts a step in which the fastest gas went `stepVoxels`. Returns for how long to carry the particles
    /// now, which is 0 while they wait.
    double addStep(double dt, double stepVoxels, bool mayWait) {
        steps += 1;
        seconds += dt;
        voxels += stepVoxels;
        const bool waits = mayWait && steps < kMostSteps && voxels + stepVoxels <= kMostVoxels;
        return waits ? 0 : std::exchange(*this, {}).seconds;
    }

    std::int64_t steps = 0;
    double seconds = 0;
    double voxels = 0;
};

} // namespace brisance
