#include "core/scene/ShotTiming.h"

#include "core/scene/Tracks.h"

namespace brisance {
namespace {

/// A place that is this near to a stored frame is that frame, so that rounding never makes one in between.
constexpr double kSamePlace = 1e-6;
/// Far more frames than `validate` allows, and few enough for an int.
constexpr double kCountableFrames = 1e9;

double snapped(double place) {
    return std::abs(place - std::round(place)) < kSamePlace ? std::round(place) : place;
}

Curve speedCurveOf(const Scene& scene) {
    const ParameterTrack* track =
        trackOf(scene, {{GroupId::Playback}, groupOf(GroupId::Playback).find("speed")});
    return track != nullptr ? KeyedParameter(scene, *track).curves().front()
                            : Curve({{0, scene.playback.speed}});
}

} // namespace

ShotTiming::ShotTiming(Timing baked)
    : firstFrame(baked.firstFrame), frames(baked.frames), fps(baked.fps), _baked(std::move(baked)) {}

ShotTiming::ShotTiming(const Scene& scene) : ShotTiming(scene.time) {
    _start = scene.playback.start == kFirstFrame ? 0 : scene.playback.start - firstFrame;
    _speed = speedCurveOf(scene);
    frames = std::max(1, framesFrom(_baked.frames));
}

double ShotTiming::placeOf(double frame) const {
    if (_speed.keys().size() == 1)
        return snapped((frame - _start) * _speed(0));
    return snapped(_speed.integral(firstFrame + _start, firstFrame + frame));
}

double ShotTiming::frameAtPlace(double place) const {
    const auto [slowest, fastest] = std::ranges::minmax(_speed.keys(), {}, &Curve::Point::value);
    double near = _start + place / fastest.value;
    double far = _start + place / slowest.value;
    // Each halving gives one more bit of a double.
    for (int bit = 0; bit < std::numeric_limits<double>::digits && near != far; ++bit) {
        const double middle = (near + far) / 2;
        const double reached = _speed.integral(firstFrame + _start, firstFrame + middle);
        (std::abs(reached) < std::abs(place) ? near : far) = middle;
    }
    return snapped(far);
}

double ShotTiming::timeOf(double frame) const {
    return _baked.timeOf(shownPlace(frame));
}

int ShotTiming::bakedFramesFor(int frame) const {
    return int(std::ceil(shownPlace(frame))) + 1;
}

int ShotTiming::framesFrom(int bakedFrames) const {
    if (bakedFrames <= 0)
        return 0;
    const double last = std::floor(frameAtPlace(std::min(bakedFrames, _baked.frames) - 1));
    return int(std::clamp(last + 1, bakedFrames < _baked.frames ? 0.0 : 1.0, kCountableFrames));
}

bool ShotTiming::isRetimed() const {
    return _start != 0 || _speed.keys().size() > 1 || _speed(0) != 1;
}

} // namespace brisance
