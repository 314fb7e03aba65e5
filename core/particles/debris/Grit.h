#pragma once // Internal: see app/api.

#include "core/particles/debris/DebrisState.h"
#include "core/scene/Physics.h"
#include "core/solids/breaking/CrackDust.h"

namespace brisance {

/// Throws the grit of the cracks that have opened in a step, as clods. It is what lies between the smallest
/// cell and the dust. `step` picks the scatter.
void launchGrit(DebrisState& state, const std::vector<CrackDust>& cracks, const PhysicalScene& scene,
                std::int64_t step);

} // namespace brisance
