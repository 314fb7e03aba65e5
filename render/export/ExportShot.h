#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "render/export/ExportSettings.h"

namespace brisance {

struct ExportOptions : FrameJob {
    ExportSettings settings;
    /// A farm writes these in separate jobs: the files of each frame, and those that span the shot.
    bool eachFrame = true;
    bool wholeShot = true;
};

/// Writes the stage's cache for other programs, and returns how many frames. Throws InputError if the cache
/// is of another stage or lacks those frames, or if a file that is not ours is in the way.
int exportShot(const Stage& stage, const ExportOptions& options);

/// About how many bytes that would write, from a few frames that it exports in memory.
double estimateExport(const Stage& stage, const ExportOptions& options);

} // namespace brisance
