#include "core/cache/FrameJob.h"

#include "core/cache/RefinedCache.h"
#include "core/support/Bytes.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {

std::vector<std::string> FrameRange::names(std::string_view stem, std::string_view extension) const {
    std::vector<std::string> all;
    for (int number = first; number <= last; number += step)
        all.push_back(numberedName(stem, number, extension));
    return all;
}

FrameRange framesWithin(const ShotTiming& timing, const std::optional<FrameRange>& wanted) {
    const FrameRange all{timing.firstFrame, timing.firstFrame + timing.frames - 1};
    const FrameRange range = wanted.value_or(all);

    const auto span = [](const FrameRange& frames) {
        return std::to_string(frames.first) + "-" + std::to_string(frames.last);
    };
    if (range.first > range.last || range.first < all.first || range.last > all.last)
        throw InputError("Frames " + span(range) + " are not within the scene's " + span(all) + ".");
    return range;
}

bool standsStill(const Scene& scene) {
    return !scene.effects.empty() && std::ranges::none_of(scene.charges, &Charge::enabled) &&
           std::ranges::none_of(scene.objects,
                                [](const Object& o) { return o.enabled && o.motion != Motion::Fixed; });
}

FrameRange framesToUse(const Cache& cache, const Stage& stage, const std::optional<FrameRange>& wanted) {
    const ShotTiming timing(stage.scene);
    const FrameRange range = framesWithin(timing, wanted);
    if (standsStill(stage.scene))
        return range;
    const std::string name = "The cache " + inQuotes(cache.folder().string());
    if (!cache.manifest())
        throw InputError(name + " does not exist yet. Bake the scene first.");
    if (!cache.belongsTo(stage.fingerprint))
        throw InputError(name + " is stale: the scene or a mesh has changed since it was baked. Bake it "
                                "again, or give the same --set values.");
    const int needed = timing.bakedFramesFor(range.last - timing.firstFrame);
    for (int index = int(timing.shownPlace(range.first - timing.firstFrame)); index < needed; ++index)
        if (std::error_code missing; !std::filesystem::exists(cache.frameFile(index), missing))
            throw InputError(name + " has only " + std::to_string(cache.frameCount()) + " of the " +
                             std::to_string(timing.baked().frames) +
                             " frames. Finish the bake, or ask for just those.");
    RefinedCache(cache, stage.scene).requireFrames(needed);
    return range;
}

std::vector<std::string> warningsAbout(const Cache& cache) {
    if (!cache.isOfAnotherSolver())
        return {};
    return {"The cache " + inQuotes(cache.folder().string()) + " was baked by " + cache.otherSolverLabel() +
            ". Its frames are used as they are. To replace them, bake with --upgrade."};
}

OutputFolder outputFolderOf(const FrameJob& job, const Cache& cache, std::uint64_t source) {
    return {job.out,
            source,
            {cache.manifest().value_or(Cache::Manifest()).solver, job.owner, job.mayReplaceOthers}};
}

std::uint64_t ownerOf(const Path& sceneFile) {
    std::error_code unreadable;
    return hashBytes(
        std::filesystem::weakly_canonical(std::filesystem::absolute(sceneFile), unreadable).string());
}

std::uint64_t frameSource(const Stage& stage) {
    std::uint64_t coarse = hashBytes(bytesOf(&stage.scene.time.firstFrame), stage.fingerprint);
    if (const ShotTiming timing(stage.scene); timing.isRetimed())
        coarse = hashList(std::vector{timing.frameAtPlace(0), timing.placeOf(timing.frames / 2.0),
                                      timing.placeOf(timing.frames)},
                          coarse);
    return stage.scene.refine.factor > 1 ? hashOf(stage.scene.refine, coarse) : coarse;
}

} // namespace brisance
