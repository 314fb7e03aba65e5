#pragma once // Internal: see app/api.

#include "core/simulation/Bake.h"

namespace brisance {

/// As `bake`, but it waits while another bake holds the cache. Slurm keeps only one user's jobs in turn.
BakeResult bakeInTurn(const Stage& stage, const BakeOptions& options);

} // namespace brisance
