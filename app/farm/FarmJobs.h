#pragma once // Internal: see app/api.

#include "app/farm/Slurm.h"
#include "core/cache/FrameJob.h"

namespace brisance {

// A command as jobs on the farm. They read a copy of the scene, so the artist may go on editing while they
// wait. Each function returns an exit code.

int submitBake(const Scene& scene, const Path& cache, const FarmArguments& farm, const CommandWords& options);

/// How a subcommand is run on some of the frames, and then once on all of them.
struct SplitCommand {
    std::string name;
    CommandWords options;
    CommandWords chunkOptions;
    CommandWords lastOptions; ///< None if there is nothing left to do.
};

/// The bake, then an array of ranges of frames, and then what spans them.
int submitFrames(const Scene& scene, const FrameJob& job, const FarmArguments& farm,
                 const SplitCommand& command);

} // namespace brisance
