#pragma once // Internal: see app/api.

#include "core/cache/CacheWriter.h"
#include "core/simulation/SimulationState.h"

namespace brisance {

/// Where in a bake a checkpoint stands.
struct CheckpointMark {
    std::int64_t frame = 0;       ///< The last that had been recorded.
    std::uint64_t probeBytes = 0; ///< For the caller. The bake finds its place in probes.csv by the steps.
    double solverSeconds = 0;
};

void saveCheckpoint(const Path& file, std::uint64_t seal, const SimulationState& state,
                    const CheckpointMark& mark);

/// Fills `state`, which must start as still air. Nothing unless the file is whole, and has that seal.
std::optional<CheckpointMark> loadCheckpoint(const Path& file, std::uint64_t seal, SimulationState& state);

} // namespace brisance
