#pragma once

#include "core/geometry/Stage.h"
#include "core/support/Files.h"

#include <functional>
#include <stop_token>

namespace brisance {

struct BakeProgress {
    double fraction = 0;    ///< Of the simulated time.
    double secondsLeft = 0; ///< A guess from the pace of late.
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
    /// A killed bake loses about this much work. A stopped one loses only the frame it was on.
    double checkpointSeconds = 5;
};

struct BakeResult {
    bool finished = false; ///< False if it was stopped.
    int framesKept = 0;    ///< From an earlier bake of the same stage.
    std::vector<std::string> warnings;
};

/// Simulates the stage into the cache. It goes on from an unfinished bake of the same stage, and replaces one
/// of any other. If it throws, the frames written so far stay.
BakeResult bake(const Stage& stage, const BakeOptions& options);

} // namespace brisance
