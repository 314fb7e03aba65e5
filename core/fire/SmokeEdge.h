#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

namespace brisance {

/// What happens where the smoke meets clear air, over `dt`: the air is kicked at random, which breaks the
/// edge into billows (turbulence.disturbance), and exposed fire cools (burning.exposure). `fireball` is its
/// diameter, to which all sizes are scaled, and `step` picks the noise.
void workSmokeEdge(GasGrid& gas, const Walls& walls, const PhysicalScene& scene, double fireball,
                   std::int64_t step, double dt);

/// The settings for `burn`, less the cooling that workSmokeEdge does in its place.
Burning shelteredBurning(const Burning& burning);

} // namespace brisance
