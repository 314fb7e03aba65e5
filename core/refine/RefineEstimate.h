#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"
#include "core/stage/Stage.h"

namespace brisance {

/// What refining will cost. All are 0 if refine.factor is 1.
struct RefineEstimate {
    double memoryBytes = 0;
    double diskBytes = 0;
    double seconds = 0; ///< On this machine's cores.
};

/// From the charges alone: it may be out by a factor of two, and knows nothing of dust.
RefineEstimate estimateRefine(const Stage& stage);
/// From a few frames of the stage's finished bake.
RefineEstimate estimateRefine(const Stage& stage, const Cache& bake);

} // namespace brisance
