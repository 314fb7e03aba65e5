#pragma once // Internal: see app/api.

#include "core/refine/FineGas.h"
#include "core/support/Files.h"

#include <optional>

namespace brisance {

/// The next thing to do: that step toward that frame.
struct RefineMark {
    std::int64_t frame = 0;
    std::int64_t step = 0;
    std::int64_t voxelSteps = 0;
};

/// To about the precision of a frame, which makes a checkpoint a few times smaller. Call it after every
/// frame, so that the result does not depend on where one is kept.
void roundForCheckpoint(FineGas& gas);

void saveFineCheckpoint(const Path& file, std::uint64_t seal, const FineGas& gas, const RefineMark& mark);
/// Nothing unless the file is whole, and has that seal.
std::optional<RefineMark> loadFineCheckpoint(const Path& file, std::uint64_t seal, FineGas& gas);

} // namespace brisance
