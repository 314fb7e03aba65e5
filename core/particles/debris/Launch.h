#pragma once // Internal: see app/api.

#include "core/gas/Blast.h"
#include "core/particles/debris/DebrisState.h"
#include "core/particles/debris/Surroundings.h"

namespace brisance {

/// Throws the charge's trails, sparks and clods. `seed` picks the scatter.
/// With `around`, no clod comes from ground that a body hides from the charge.
void launchDebris(DebrisState& state, const Blast& blast, std::size_t seed, const PhysicalScene& scene,
                  const DebrisSurroundings* around = nullptr);

} // namespace brisance
