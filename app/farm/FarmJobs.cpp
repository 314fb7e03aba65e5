#include "app/farm/FarmJobs.h"

#include "core/scene/SceneFile.h"
#include "core/support/Text.h"

namespace brisance {

namespace {

CommandWords operator+(CommandWords words, const CommandWords& more) {
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

/// Saves a snapshot of the scene for the jobs, and returns the arguments that name it and its cache.
CommandWords snapshotScene(const Scene& scene, const Path& cache, const Submission& submission) {
    const Path file = submission.folder() / "scene.brisance";
    saveScene(scene, file);
    return {file.string(), "--cache", std::filesystem::absolute(cache).string()};
}

/// Slurm runs "singleton" jobs of one name one at a time. The name comes from the cache, so a render and an
/// export may each submit the same bake. Another user's jobs are not among them, so it also waits for the
/// cache's lock.
SlurmJob bakeJob(const Path& cache, const CommandWords& arguments) {
    const Path folder = std::filesystem::weakly_canonical(std::filesystem::absolute(cache)) / "";
    return {"bake-" + hexDigits(hashBytes(folder.string())).substr(0, 8),
            {CommandWords{"bake", "--wait"} + arguments},
            "singleton"};
}

} // namespace

int submitBake(const Scene& scene, const Path& cache, const FarmArguments& farm,
               const CommandWords& options) {
    const Submission submission(cache, farm.sbatch);
    submission.submit(bakeJob(cache, snapshotScene(scene, cache, submission) + options));
    return 0;
}

int submitFrames(const Scene& scene, const FrameJob& job, const FarmArguments& farm,
                 const SplitCommand& command) {
    const FrameRange range = framesWithin(ShotTiming(scene), job.frames);
    const Submission submission(job.out, farm.sbatch);
    const CommandWords shot = snapshotScene(scene, job.cache, submission);
    const auto over = [&](int first, int last) {
        return CommandWords{command.name} + shot + command.options +
               CommandWords{"--out", std::filesystem::absolute(job.out).string(), "--frames",
                            std::to_string(first) + "-" + std::to_string(last)};
    };
    SlurmJob array{command.name, {}, "afterok:" + submission.submit(bakeJob(job.cache, shot))};
    const int chunk = std::max(farm.chunk, (range.count() - 1) / kMaxArrayTasks + 1);
    for (int first = range.first; first <= range.last; first += chunk)
        array.tasks.push_back(over(first, std::min(first + chunk - 1, range.last)) + command.chunkOptions);
    const std::string arrayId = submission.submit(array);
    if (!command.lastOptions.empty())
        submission.submit({command.name + "-finish",
                           {over(range.first, range.last) + command.lastOptions},
                           "afterok:" + arrayId});
    return 0;
}

} // namespace brisance
