#pragma once // Internal: see app/api.

#include "core/solids/bodies/Pose.h"

#include <vector>

namespace brisance {

/// The most steps from one frame to the next. The Blender add-on rounds keys to as many.
inline constexpr int kMostStepsInAFrame = 16;

/// Evenly spaced poses between two states that are `seconds` apart, so that a reader which takes the short
/// way from key to key turns the body as it spins. None for a slow turn. With the ends, their steps number a
/// power of two.
std::vector<Pose> inBetweensOf(const BodyState& from, const BodyState& to, double seconds);

} // namespace brisance
