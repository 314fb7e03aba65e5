#pragma once // Internal: see app/api.

#include "core/particles/debris/DebrisFrame.h"
#include "core/particles/debris/DebrisState.h"
#include "core/particles/debris/Surroundings.h"

namespace brisance {

/// Brings the debris up to `time`, in the gas and among the solids as they are now. The gas pushes it, and
/// does not feel it. `fireball` is the scale of the smoke that bodies give off; 0 while they give none.
void advanceDebris(DebrisState& state, const PhysicalScene& scene, const GasGrid& gas, const Solids& solids,
                   double time, double fireball);

/// Call it after each of the solids' steps. A wall that moves pushes sparks, trails and puffs ahead of it,
/// and so passes over none.
void pushDebris(DebrisState& state, const PhysicalScene& scene, const Solids& solids);

/// With `around`, no puff strays through a body.
DebrisFrame describeDebris(const DebrisState& state, const PhysicalScene& scene,
                           const DebrisSurroundings* around = nullptr);

} // namespace brisance
