#include "core/scene/Curve.h"

#include <algorithm>
#include <cmath>

namespace brisance {

Curve::Curve(std::vector<Point> keys, Slopes slopes) : _keys(std::move(keys)), _slopes(slopes) {
    std::ranges::sort(_keys, {}, &Point::at);
}

double Curve::Stretch::valueAt(double at) const {
    const double width = to.at - from.at;
    const double t = (at - from.at) / width;
    if (to.ease != Ease::Smooth)
        return to.ease == Ease::Step ? from.value : from.value + t * (to.value - from.value);
    return std::lerp(from.value, to.value, t * t * (3 - 2 * t)) +
           width * t * (1 - t) * ((1 - t) * firstSlope - t * lastSlope);
}

double Curve::slopeAt(std::size_t key) const {
    const auto chordTo = [&](std::size_t i) {
        return _keys[i].ease == Ease::Step
                   ? 0
                   : (_keys[i].value - _keys[i - 1].value) / (_keys[i].at - _keys[i - 1].at);
    };
    const std::size_t last = _keys.size() - 1;
    if ((key == 0 || key == last) && _slopes != Slopes::MonotoneToEnds)
        return 0;
    const double before = chordTo(std::max<std::size_t>(key, 1));
    const double after = chordTo(std::min(key + 1, last));
    if (before * after <= 0)
        return 0;
    return _slopes == Slopes::CatmullRom
               ? (_keys[key + 1].value - _keys[key - 1].value) / (_keys[key + 1].at - _keys[key - 1].at)
               : 2 / (1 / before + 1 / after);
}

Curve::Stretch Curve::stretchTo(std::size_t key) const {
    const bool isSmooth = _keys[key].ease == Ease::Smooth;
    return {_keys[key - 1], _keys[key], isSmooth ? slopeAt(key - 1) : 0, isSmooth ? slopeAt(key) : 0};
}

double Curve::operator()(double at) const {
    const auto next = std::size_t(std::ranges::upper_bound(_keys, at, {}, &Point::at) - _keys.begin());
    if (next == 0 || next == _keys.size())
        return (next == 0 ? _keys.front() : _keys.back()).value;
    return stretchTo(next).valueAt(at);
}

double Curve::integral(double from, double to) const {
    if (to < from)
        return -integral(to, from);
    double sum = std::max(0.0, std::min(to, _keys.front().at) - from) * _keys.front().value +
                 std::max(0.0, to - std::max(from, _keys.back().at)) * _keys.back().value;
    for (std::size_t key = 1; key < _keys.size() && _keys[key - 1].at < to; ++key) {
        const double first = std::max(from, _keys[key - 1].at);
        const double last = std::min(to, _keys[key].at);
        if (first >= last)
            continue;
        // Simpson's rule is exact for a cubic.
        const Stretch stretch = stretchTo(key);
        sum += (last - first) / 6 *
               (stretch.valueAt(first) + 4 * stretch.valueAt((first + last) / 2) + stretch.valueAt(last));
    }
    return sum;
}

} // namespace brisance
