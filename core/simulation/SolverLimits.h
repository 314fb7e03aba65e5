#pragma once // Internal: see app/api.

#include "core/gas/slow/PressureSolver.h"
#include "core/simulation/MemoryBudget.h"

namespace brisance {

/// A simulation that would pass one of these stops with an Error.
struct SolverLimits {
    double memory = installedMemory(); ///< Bytes.
    int pressureIterations = PressureSolver::kMostIterations;
};

} // namespace brisance
