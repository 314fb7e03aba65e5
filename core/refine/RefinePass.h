#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"
#include "core/support/Files.h"

#include <stop_token>

namespace brisance {

/// The callback runs on the refining threads.
struct RefineOptions {
    Path cache;
    std::stop_token stop;
    /// The share done, a guess of the seconds left, and how many frames from the first are whole on the disk.
    std::function<void(double fraction, double secondsLeft, int frames)> onProgress;
    /// A killed refine loses about this much work. A stopped one loses none.
    double checkpointSeconds = 30;
    bool keepsCheckpoints = true; ///< See KeptCheckpoints.
};

struct RefineResult {
    bool finished = false;
    bool wasWhole = false;       ///< There was nothing to do.
    std::int64_t voxelSteps = 0; ///< Of the whole refine, earlier sittings included.
};

/// Simulates a finished bake's fire, smoke and dust again, refine.factor times finer, into its cache. It goes
/// on from an unfinished refine with the same settings, or from the frames that an edit has left. The caller
/// must hold the cache's lock.
RefineResult refineBake(const Stage& stage, const RefineOptions& options);

} // namespace brisance
