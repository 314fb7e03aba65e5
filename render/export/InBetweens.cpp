#include "render/export/InBetweens.h"

#include <bit>

namespace brisance {
namespace {

/// Radians. A reader that blends quaternions linearly strays by under a degree within such a turn.
constexpr double kMostTurnInAStep = kPi / 2;
/// Radians. Guesses that miss by no more than this apart are as good as each other.
constexpr double kSameMiss = 0.01;

Quaternion rotationBy(const Vec3& turn) {
    return Quaternion(Eigen::AngleAxisd(turn.norm(), turn.isZero(0) ? Vec3::UnitX() : turn.normalized()));
}

/// The rotation after each step, under a spin that changes evenly. Spins are in radians a frame.
std::vector<Quaternion> spun(Quaternion rotation, const Vec3& first, const Vec3& last, int steps) {
    std::vector<Quaternion> path(steps);
    for (int step = 0; step < steps; ++step)
        path[step] = rotation =
            rotationBy((first + (step + 0.5) / steps * (last - first)) / steps) * rotation;
    return path;
}

} // namespace

std::vector<Pose> inBetweensOf(const BodyState& from, const BodyState& to, double seconds) {
    const double turn = seconds * std::max(from.spin.norm(), to.spin.norm());
    if (!(turn > kMostTurnInAStep))
        return {};
    // Anything faster loses whole turns, and is a blur either way.
    const double kept = std::min(turn, kMostStepsInAFrame * kMostTurnInAStep);
    const int steps =
        std::min(kMostStepsInAFrame, int(std::bit_ceil(unsigned(std::ceil(kept / kMostTurnInAStep)))));
    const Vec3 early = kept / turn * seconds * from.spin;
    const Vec3 late = kept / turn * seconds * to.spin;

    // The spin may have changed at the start, all along or at the end. The pose that it came to tells which.
    const Quaternion start(from.pose.rotation);
    const Quaternion end(to.pose.rotation);
    std::vector<Quaternion> path = spun(start, late, late, steps);
    for (const Vec3& last : {late, early})
        if (std::vector<Quaternion> other = spun(start, early, last, steps);
            other.back().angularDistance(end) < path.back().angularDistance(end) - kSameMiss)
            path = std::move(other);

    const Quaternion miss = end * path.back().conjugate();
    std::vector<Pose> poses(steps - 1);
    for (int step = 1; step < steps; ++step) {
        const double share = double(step) / steps;
        poses[step - 1] = {from.pose.position + share * (to.pose.position - from.pose.position),
                           (Quaternion::Identity().slerp(share, miss) * path[step - 1]).normalized()};
    }
    return poses;
}

} // namespace brisance
