#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"
#include "core/cache/OutputFolder.h"
#include "core/scene/ShotTiming.h"
#include "core/stage/Stage.h"

#include <stop_token>

namespace brisance {

/// Inclusive, in the scene's own numbering, which starts at time.first_frame.
struct FrameRange {
    int first = 0;
    int last = 0;
    int step = 1; ///< Only renders skip frames.

    int count() const { return (last - first) / step + 1; }
    /// `stem.0007.extension` for each.
    std::vector<std::string> names(std::string_view stem, std::string_view extension) const;
};

/// What exporting and rendering share: frames of a cache become files in a folder.
struct FrameJob {
    Path cache;
    Path out;
    std::optional<FrameRange> frames; ///< All of them if not given.
    std::stop_token stop;
    /// Frames done, of how many. It runs on the working threads, one at a time.
    std::function<void(int, int)> onProgress;
    /// The scene that the files are written for: see ownerOf. 0 is none in particular.
    std::uint64_t owner = 0;
    /// If not, files that were written for another owner cause a ReplacesAnotherScene.
    bool mayReplaceOthers = true;
};

/// Tells a saved scene from all others, whatever edits are made to it.
std::uint64_t ownerOf(const Path& sceneFile);

/// The job's folder, for files made from a cache that framesToUse has accepted.
OutputFolder outputFolderOf(const FrameJob& job, const Cache& cache, std::uint64_t source);

/// What the user should know before using its frames: that another solver baked them.
std::vector<std::string> warningsAbout(const Cache& cache);

/// The frames asked for, or all. Throws InputError if the shot has no such frames.
FrameRange framesWithin(const ShotTiming& timing, const std::optional<FrameRange>& wanted);

/// Whether it is a set for other scenes' effects, in which nothing of its own happens. It then needs no bake.
bool standsStill(const Scene& scene);

/// The same as framesWithin, but it also throws if the cache is of another stage or lacks them.
FrameRange framesToUse(const Cache& cache, const Stage& stage, const std::optional<FrameRange>& wanted);

/// Equal for stages whose frames of one number are the same frame.
std::uint64_t frameSource(const Stage& stage);

} // namespace brisance
