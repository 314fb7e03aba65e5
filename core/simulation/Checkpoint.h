#pragma once // Internal: see app/api.

#include "core/cache/CacheWriter.h"
#include "core/simulation/SimulationState.h"

namespace brisance {

/// Where in a bake a checkpoint stands.
struct CheckpointMark {
    std::int64_t frame = 0;
    std::uint64_t probeBytes = 0; ///< The length of probes.csv at that frame.
    double solverSeconds = 0;
};

void saveCheckpoint(const CacheWriter& cache, const SimulationState& state, const CheckpointMark& mark);

/// Fills `state`, which must start as still air. Nothing if the cache has no whole checkpoint of its stage.
std::optional<CheckpointMark> loadCheckpoint(const CacheWriter& cache, SimulationState& state);

} // namespace brisance
