#include "core/scene/Playback.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A change of speed takes this many frames.
constexpr int kEaseFrames = 2;
/// A slower stretch than this is slow motion, whose length in frames is what the artist chose.
constexpr double kLeastKeptSpeed = 0.5;
/// At the end of a ramp it keeps its speed all the same, if that takes no more frames than this.
constexpr double kMostSlowFrames = 600;
/// A stretch that shortens keeps this many of its frames, or it could not be seen.
constexpr double kFewestKeptFrames = 36;

/// The last key that counts; the shot's start if there is none.
RampKey lastKeyOf(const Timing& timing) {
    RampKey last{0, 0};
    for (const RampKey& key : timing.ramp)
        if (key.time < timing.duration && key.at > last.at)
            last = key;
    return last;
}

/// Keys stay on their frames, and those that the shot no longer reaches go.
void setFrameCount(Timing& timing, int frames) {
    for (RampKey& key : timing.ramp)
        key.at *= (timing.frames - 1.0) / (frames - 1);
    std::erase_if(timing.ramp, [](const RampKey& key) { return key.at >= 1; });
    timing.frames = frames;
}

void requireFewFrames(double frames) {
    if (frames > kMaxFrames)
        throw InputError("that would take " + formatNumber(frames, 9) + " frames, and the limit is " +
                         std::to_string(kMaxFrames));
}

} // namespace

double playbackSpeed(const ShotTiming& timing, int frame) {
    // Averaged over the half frame for which a 180° shutter is open.
    constexpr double kHalfShutter = 0.25;
    const double opens = std::max(frame - kHalfShutter, std::max(0.0, timing.frameAtPlace(0)));
    const double closes = std::min(frame + kHalfShutter, timing.frames - 1.0);
    if (closes > opens)
        return timing.fps * (timing.timeOf(closes) - timing.timeOf(opens)) / (closes - opens);
    return timing.frames == 1 && frame == 0 ? timing.fps * timing.baked().duration : 0;
}

std::string describeSpeed(double speed) {
    if (speed == 0)
        return "still";
    const double times = std::max(speed, 1 / speed);
    if (times < 1.05)
        return "real time";
    return formatNumber(roundedTo(times, decadeOf(times) / 10), 9) + (speed < 1 ? "× slower" : "× faster");
}

Timing withSpeedFrom(Timing timing, int frame, double speed) {
    const double start = timing.timeOf(frame);
    const double step = speed / timing.fps;
    const double following = std::max(kEaseFrames + 1.0, std::round((timing.duration - start) / step));
    requireFewFrames(frame + following + 1);
    const double last = std::max(1, timing.frames - 1);
    std::erase_if(timing.ramp,
                  [&](const RampKey& key) { return key.at * last > frame - 0.5 || key.time >= start; });
    setFrameCount(timing, frame + int(following) + 1);
    timing.duration = start + following * step;
    // The ramp's slope at a key is a mean of the chords beside it. So two keys make all that follows even.
    for (const int after : {0, kEaseFrames})
        if (frame > 0)
            timing.ramp.push_back({(frame + after) / (timing.frames - 1.0), start + after * step});
    return timing;
}

Timing extendedBy(Timing timing, int frames) {
    requireFewFrames(double(timing.frames) + frames);
    if (timing.frames == 1) {
        timing.frames += frames;
        return timing;
    }
    std::erase_if(timing.ramp, [&](const RampKey& key) { return key.time >= timing.duration; });
    const RampKey key = lastKeyOf(timing);
    const double step = (timing.duration - key.time) / ((1 - key.at) * (timing.frames - 1));
    // The curve ends with the slope of its last chord, and so keeps its shape if a key there begins a like
    // chord.
    if (!timing.ramp.empty())
        timing.ramp.push_back({1, timing.duration});
    setFrameCount(timing, timing.frames + frames);
    timing.duration += frames * step;
    return timing;
}

Timing withFramesFollowing(const Timing& before, Timing changed, int mostFrames) {
    if (before.frames < 2)
        return changed;
    const double last = before.frames - 1;
    const RampKey old = lastKeyOf(before);
    const double speed = (before.duration - old.time) * before.fps / ((1 - old.at) * last);
    const RampKey key = lastKeyOf(changed);
    const double had = (1 - key.at) * last;
    const double inRealTime = (changed.duration - key.time) * changed.fps;
    const bool keepsSpeed = speed >= kLeastKeptSpeed || (old.at > 0 && inRealTime / speed <= kMostSlowFrames);
    const double wanted = keepsSpeed ? std::max(inRealTime / speed, std::min(had, kFewestKeptFrames))
                                     : std::max(inRealTime, had);
    const double frames = std::max(std::round(key.at * last + wanted), std::floor(key.at * last) + 1) + 1;
    if (const int count = int(std::min<double>(frames, std::max(mostFrames, before.frames)));
        count != before.frames)
        setFrameCount(changed, count);
    return changed;
}

} // namespace brisance
