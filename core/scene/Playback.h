#pragma once // Internal: see app/api.

#include "core/scene/ShotTiming.h"

// Timing as the artist thinks of it. A speed is the simulated seconds in a second of playback: 1 is real
// time.
namespace brisance {

inline constexpr int kMaxFrames = 100000;
/// Once it is retimed.
inline constexpr int kMaxShotFrames = 2000000;

/// At a frame counted from 0. A speed ramp makes it vary.
double playbackSpeed(const ShotTiming& timing, int frame);
/// Such as "real time" or "20× slower".
std::string describeSpeed(double speed);

/// It plays as it did up to that frame, and from there at that speed, for as many frames as its duration then
/// takes. Throws InputError if those are too many.
Timing withSpeedFrom(Timing timing, int frame, double speed);

/// With that many more frames, at the speed on which it ends. Every frame keeps its time. Throws InputError
/// if they would be too many.
Timing extendedBy(Timing timing, int frames);

/// `changed` has another duration than `before`, and perhaps other times in its ramp. This gives it the
/// frames that those need: keys stay on their frames, and the stretch after the last keeps its speed. Deep
/// slow motion keeps its frames instead, until it would pass real time.
Timing withFramesFollowing(const Timing& before, Timing changed, int mostFrames = kMaxFrames);

} // namespace brisance
