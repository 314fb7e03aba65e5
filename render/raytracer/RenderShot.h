#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"

#include <QImage>

namespace brisance {

struct RenderOptions : FrameJob {
    bool exr = false; ///< Beside each PNG.
    bool mp4 = false; ///< `movie.mp4`, of the frames rendered.
    /// Each finished frame. It runs on the rendering thread.
    std::function<void(const QImage&)> onPicture;
};

/// Writes `frame.0001.png` and so on from the stage's cache, by the scene's looks, and returns how many.
/// Needs no display. Throws InputError if the cache is of another stage or lacks those frames, or if a file
/// that is not ours is in the way.
int renderShot(const Stage& stage, const RenderOptions& options);

} // namespace brisance
