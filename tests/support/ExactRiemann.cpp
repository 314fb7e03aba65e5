#include "tests/support/ExactRiemann.h"

#include <cmath>

namespace brisance {
namespace {

double soundIn(const TubeState& s) {
    return std::sqrt(1.4 * s.p / s.rho);
}

/// How much a wave that brings the gas to pressure p slows it.
double slowing(const TubeState& s, double p) {
    return p > s.p ? (p - s.p) / std::sqrt(s.rho * (1.2 * p + 0.2 * s.p))
                   : 5 * soundIn(s) * (std::pow(p / s.p, 1.0 / 7) - 1);
}

TubeState leftOfContact(const TubeState& s, double p, double u, double speed) {
    const double ratio = p / s.p;
    const double c = soundIn(s);
    if (ratio > 1)
        return speed < s.u - c * std::sqrt((6 * ratio + 1) / 7)
                   ? s
                   : TubeState{s.rho * (6 * ratio + 1) / (ratio + 6), u, p};
    if (speed < s.u - c)
        return s;
    const double local = std::fmax((5 * c + s.u - speed) / 6, c * std::pow(ratio, 1.0 / 7));
    return {s.rho * std::pow(local / c, 5), s.u + 5 * (c - local), s.p * std::pow(local / c, 7)};
}

} // namespace

ExactRiemann::ExactRiemann(const TubeState& left, const TubeState& right) : _left(left), _right(right) {
    double low = 0;
    double high = 1e3 * (left.p + right.p);
    for (int i = 0; i < 200; ++i) {
        starPressure = (low + high) / 2;
        (slowing(left, starPressure) + slowing(right, starPressure) > left.u - right.u ? high : low) =
            starPressure;
    }
    starVelocity = left.u - slowing(left, starPressure);
}

TubeState ExactRiemann::at(double speed) const {
    if (speed < starVelocity)
        return leftOfContact(_left, starPressure, starVelocity, speed);
    const TubeState mirrored =
        leftOfContact({_right.rho, -_right.u, _right.p}, starPressure, -starVelocity, -speed);
    return {mirrored.rho, -mirrored.u, mirrored.p};
}

} // namespace brisance
