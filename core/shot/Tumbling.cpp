#include "core/shot/Tumbling.h"

namespace brisance {
namespace {

/// Radians. Guesses that miss by no more than this apart are as good as each other.
constexpr double kSameMiss = 0.01;
/// A spin whose axis wanders is followed in this many steps.
constexpr int kSpinSteps = 8;

Quaternion rotationBy(const Vec3& turn) {
    return Quaternion(Eigen::AngleAxisd(turn.norm(), turn.isZero(0) ? Vec3::UnitX() : turn.normalized()));
}

} // namespace

Tumbling::Tumbling(const BodyState& from, const BodyState& to, double seconds, double mostTurn)
    : _start(from.pose.rotation) {
    const double kept = std::min(seconds, mostTurn / std::max(from.spin.norm(), to.spin.norm()));
    const Vec3 early = kept * from.spin;
    const Vec3 late = kept * to.spin;
    const Quaternion end(to.pose.rotation);

    // The spin may have changed at the start, all along or at the end. The pose that it came to tells which.
    std::pair best(late, late);
    double leastMiss = std::numeric_limits<double>::infinity();
    for (const auto& guess : {std::pair(late, late), {early, late}, {early, early}}) {
        std::tie(_firstSpin, _lastSpin) = guess;
        if (const double miss = spun(1).angularDistance(end); miss < leastMiss - kSameMiss)
            std::tie(best, leastMiss) = std::tie(guess, miss);
    }
    std::tie(_firstSpin, _lastSpin) = best;
    _miss = end * spun(1).conjugate();
}

Quaternion Tumbling::spun(double share) const {
    Quaternion rotation = _start;
    const double step = share / kSpinSteps;
    for (int i = 0; i < kSpinSteps; ++i)
        rotation = rotationBy(step * (_firstSpin + (i + 0.5) * step * (_lastSpin - _firstSpin))) * rotation;
    return rotation;
}

Quaternion Tumbling::at(double share) const {
    return (Quaternion::Identity().slerp(share, _miss) * spun(share)).normalized();
}

} // namespace brisance
