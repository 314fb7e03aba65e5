#include "core/scene/Physics.h"

#include "core/scene/Curve.h"

#include <charconv>

namespace brisance {
namespace {

/// Time, over the share of the frames. It never runs backward, and a slow stretch stays slow to its end. A
/// key at or beyond the shot's duration has no part in it.
Curve rampOf(const Timing& timing) {
    std::vector<Curve::Point> pins{{0, 0}, {1, timing.duration}};
    for (const RampKey& key : timing.ramp)
        if (key.time < timing.duration)
            pins.push_back({key.at, key.time});
    return Curve(std::move(pins), Curve::Slopes::MonotoneToEnds);
}

/// Two ways to work out a time differ by under this share. So few digits of them differ once in 100,000
/// frames.
constexpr double kArithmeticError = 1e-13;
constexpr int kSampleDigits = 10;

double roundedToSampleDigits(double time) {
    std::array<char, 32> text{};
    const auto end =
        std::to_chars(text.begin(), text.end(), time, std::chars_format::scientific, kSampleDigits - 1);
    std::from_chars(text.data(), end.ptr, time);
    return time;
}

} // namespace

double Timing::timeOf(double frame) const {
    const double at = frames > 1 ? frame / (frames - 1) : 0;
    return ramp.empty() || at <= 0 || at >= 1 ? duration * at : rampOf(*this)(at);
}

double Timing::sampleTime(int frame) const {
    // Up, or a frame at a charge's delay might come just before it.
    const double exact = timeOf(frame);
    const double nearest = roundedToSampleDigits(exact);
    return nearest >= exact * (1 - kArithmeticError)
               ? nearest
               : roundedToSampleDigits(nearest + std::pow(10, 1 - kSampleDigits) * decadeOf(exact));
}

double Timing::frameOf(double time) const {
    if (ramp.empty() || time <= 0 || time >= duration)
        return time / duration * (frames - 1);
    const Curve timeAt = rampOf(*this);
    double at = 0;
    for (int bit = 1; bit <= 52; ++bit)
        if (const double further = at + std::ldexp(1.0, -bit); timeAt(further) <= time)
            at = further;
    return at * (frames - 1);
}

} // namespace brisance
