#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"

#include <stop_token>

namespace brisance {

/// Puts a frame or a checkpoint in the folder, under its own name. It is a hard link where the disk has them:
/// a bake replaces such files but never writes into one, which makes it safe to share them. Throws Error.
void shareFile(const Path& file, const Path& folder);

/// Puts the cache's first `frames` frames, its records, and the frames that it has refined as the scene asks
/// into the folder, in place of any of those names. Throws Error.
void shareFrames(const Cache& cache, int frames, const Scene& scene, const Path& folder,
                 const std::stop_token& stop);

} // namespace brisance
