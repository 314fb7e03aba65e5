#pragma once

#include "core/cache/FrameJob.h"

namespace brisance {

bool canWriteMovies();
/// Throws InputError if it cannot.
void requireMovieWriter();
/// Writes `movie.mp4` from the frames that have been rendered into the folder.
void writeMovie(const Path& folder, const FrameRange& range, double fps);

} // namespace brisance
