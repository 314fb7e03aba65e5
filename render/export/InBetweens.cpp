#include "render/export/InBetweens.h"

#include "core/shot/Tumbling.h"

#include <bit>

namespace brisance {
namespace {

/// Radians. A reader that blends quaternions linearly strays by under a degree within such a turn.
constexpr double kMostTurnInAStep = kPi / 2;

} // namespace

std::vector<Pose> inBetweensOf(const BodyState& from, const BodyState& to, double seconds) {
    const double turn = seconds * std::max(from.spin.norm(), to.spin.norm());
    if (!(turn > kMostTurnInAStep))
        return {};
    // Anything faster loses whole turns, and is a blur either way.
    const double kept = std::min(turn, kMostStepsInAFrame * kMostTurnInAStep);
    const int steps =
        std::min(kMostStepsInAFrame, int(std::bit_ceil(unsigned(std::ceil(kept / kMostTurnInAStep)))));
    const Tumbling tumbling(from, to, seconds, kept);
    std::vector<Pose> poses(steps - 1);
    for (int step = 1; step < steps; ++step) {
        const double share = double(step) / steps;
        poses[step - 1] = {from.pose.position + share * (to.pose.position - from.pose.position),
                           tumbling.at(share)};
    }
    return poses;
}

} // namespace brisance
