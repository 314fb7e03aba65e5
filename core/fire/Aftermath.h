#pragma once // Internal: see app/api.

#include "core/gas/Blast.h"
#include "core/solids/Solids.h"

namespace brisance {

/// Feeds the pool fire that a charge leaves, from `age` after it went off for `dt`. It lies on the ground if
/// that is near, and else stays with the charge.
void feedAftermath(GasGrid& gas, const Solids& solids, const Blast& blast, std::uint64_t seed, double age,
                   double dt);

} // namespace brisance
