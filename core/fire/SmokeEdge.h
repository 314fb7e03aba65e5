#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

namespace brisance {

/// A stretch of simulated time, in seconds.
struct TimeSpan {
    double start;
    double length;
};

/// What happens where the smoke meets clear air: the air is kicked at random, which breaks the edge into
/// billows (turbulence.disturbance), and exposed fire cools (burning.exposure). `fireball` is its diameter,
/// to which all sizes are scaled.
void workSmokeEdge(GasGrid& gas, const Walls& walls, const PhysicalScene& scene, double fireball,
                   TimeSpan span);

/// The settings for `burn`, less the cooling that workSmokeEdge does in its place.
Burning shelteredBurning(const Burning& burning);

} // namespace brisance
