#include "core/scene/Physics.h"

#include <charconv>

namespace brisance {
namespace {

/// The keys in order, between the shot's two ends. A key at or beyond the shot's duration has no part in it.
std::vector<RampKey> pinsOf(const Timing& timing) {
    std::vector<RampKey> pins{{0, 0}, {1, timing.duration}};
    std::ranges::copy_if(timing.ramp, std::back_inserter(pins),
                         [&](const RampKey& key) { return key.time < timing.duration; });
    std::ranges::sort(pins, {}, &RampKey::at);
    return pins;
}

/// A cubic whose slope at each pin is the harmonic mean of the chords beside it (Fritsch and Butland). It
/// never runs backward, and a slow stretch stays slow to its end.
double rampedTime(const std::vector<RampKey>& pins, double at) {
    const auto chord = [&](std::size_t i) {
        return (pins[i + 1].time - pins[i].time) / (pins[i + 1].at - pins[i].at);
    };
    const auto slope = [&](std::size_t i) {
        return 2 / (1 / chord(i > 0 ? i - 1 : 0) + 1 / chord(std::min(i, pins.size() - 2)));
    };
    std::size_t i = 0;
    while (i + 2 < pins.size() && at >= pins[i + 1].at)
        ++i;
    const double width = pins[i + 1].at - pins[i].at;
    const double t = (at - pins[i].at) / width;
    return std::lerp(pins[i].time, pins[i + 1].time, t * t * (3 - 2 * t)) +
           width * t * (1 - t) * ((1 - t) * slope(i) - t * slope(i + 1));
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
    return ramp.empty() || at <= 0 || at >= 1 ? duration * at : rampedTime(pinsOf(*this), at);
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
    const std::vector<RampKey> pins = pinsOf(*this);
    double at = 0;
    for (int bit = 1; bit <= 52; ++bit)
        if (const double further = at + std::ldexp(1.0, -bit); rampedTime(pins, further) <= time)
            at = further;
    return at * (frames - 1);
}

} // namespace brisance
