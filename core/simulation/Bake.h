#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"
#include "core/support/Files.h"

#include <functional>
#include <stop_token>

namespace brisance {

struct BakeProgress {
    double fraction = 0;    ///< Of the simulated time.
    double secondsLeft = 0; ///< Estimated from the recent rate.
    int framesDone = 0;
};

/// The callbacks run on the baking threads.
struct BakeOptions {
    Path cache;
    int threads = 0; ///< 0 takes every core.
    std::stop_token stop;
    std::function<void(const BakeProgress&)> onProgress;
    /// How many frames, from the first, are whole on the disk.
    std::function<void(int)> onFramesReady;
    /// A killed bake loses about this much work. A stopped one loses only a few steps.
    double checkpointSeconds = 5;
    /// Replaces a bake of this stage by another version's solver. Without it, a finished one is kept.
    bool upgrade = false;
    /// Off stops at the coarse frames, whatever refine.factor is.
    bool refine = true;
    /// As onProgress, while refining. Its frames are the refined ones that are whole on the disk.
    std::function<void(const BakeProgress&)> onRefineProgress{};
    /// Off keeps none from which to go on after an edit, and drops those that are there.
    bool keepsCheckpoints = true;
};

struct BakeResult {
    bool finished = false; ///< False if it was stopped.
    int framesKept = 0;    ///< How many, from the first, were not simulated again.
    /// A finished cache gives those of its bake again.
    std::vector<std::string> warnings;
    int framesWritten = 0; ///< A frame that is whole already is not, even if it is simulated again.
    bool refined = false;  ///< Whether any of the fine solve had to be done.
};

/// Simulates the stage into the cache. It goes on from an unfinished bake of the same stage, repairs a
/// damaged one, and of any other keeps the frames that are the same. Then it refines it, if the scene asks.
/// If it throws, the frames written so far stay.
BakeResult bake(const Stage& stage, const BakeOptions& options);

} // namespace brisance
