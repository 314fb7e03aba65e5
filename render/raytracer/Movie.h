#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "core/cache/OutputFolder.h"

namespace brisance {

inline constexpr const char* kMovieFile = "movie.mp4";

bool canWriteMovies();
/// Throws InputError if it cannot.
void requireMovieWriter();
/// From the frames that have been rendered into the folder. Throws InputError if one is missing or stale.
void writeMovie(const OutputFolder& folder, const FrameRange& range, double fps);

} // namespace brisance
