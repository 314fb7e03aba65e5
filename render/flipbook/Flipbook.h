#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "render/flipbook/FlipbookSettings.h"

namespace brisance {

/// Writes `colour.png`, `motion.png`, `sixway_a.png`, `sixway_b.png` (or `.exr`) and `flipbook.json` from the
/// stage's cache, by the scene's looks. Returns how many tiles they hold, or 0 if it was stopped, and then
/// has written nothing. Needs no display. Throws InputError as renderShot does, and for bad settings or
/// frames in which nothing is to be seen.
int writeFlipbook(const Stage& stage, const FrameJob& job, const FlipbookSettings& settings);

} // namespace brisance
