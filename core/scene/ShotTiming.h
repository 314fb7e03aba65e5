#pragma once // Internal: see app/api.

#include "core/scene/Curve.h"
#include "core/scene/Scene.h"

namespace brisance {

/// What each frame of a shot shows of its bake. Frames of both are counted from 0, and need not be whole. A
/// *place* is such a frame of the bake.
class ShotTiming {
public:
    /// Played as it was baked.
    ShotTiming(Timing baked); // NOLINT(google-explicit-constructor): released functions take a Timing.
    /// Throws InputError if its speed curve is at fault.
    explicit ShotTiming(const Scene& scene);

    /// It is negative before the start, and goes on past the bake's last frame.
    double placeOf(double frame) const;
    /// The same, held at the bake's two ends.
    double shownPlace(double frame) const { return std::clamp(placeOf(frame), 0.0, _baked.frames - 1.0); }
    double frameAtPlace(double place) const;
    /// Simulated seconds. Time stands still before the start, and after the bake's end.
    double timeOf(double frame) const;
    /// The same, but it is negative before the start and goes on after the end, so that no two frames share
    /// it.
    double clockAt(double frame) const { return _baked.timeOf(placeOf(frame)); }
    /// The inverse of that.
    double frameOf(double time) const { return frameAtPlace(_baked.frameOf(time)); }
    /// How many of the bake's frames, from the first, that frame is made of or comes after.
    int bakedFramesFor(int frame) const;
    /// How many of the shot's frames, from the first, can be made from so many of the bake's.
    int framesFrom(int bakedFrames) const;
    bool isRetimed() const;
    const Timing& baked() const { return _baked; }

    int firstFrame;
    int frames; ///< Up to the last that the bake reaches, and at least 1.
    double fps;

private:
    Timing _baked;
    double _start = 0;
    Curve _speed{{{0, 1}}}; ///< Over the numbers of frames.
};

} // namespace brisance
