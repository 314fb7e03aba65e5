#pragma once

#include "core/flow/FlowScheme.h"

namespace brisance {

/// The scheme for the seconds after a blast. Like Kwatra, Su, Grétarsson and Fedkiw's (2009) it takes sound
/// implicitly, so its steps are limited only by the speed of the gas, and it needs no special case for
/// burning, sealed rooms or tall air. Every brick must be active.
///
/// `pressure` is its memory from step to step. It must outlive the scheme, and be empty before the first
/// step.
std::unique_ptr<FlowScheme> makeSlowFlow(std::vector<float>& pressure, double swirl);

/// The fastest gas crosses this many voxels in a step, and so is moved in two passes. That is cheaper than
/// two steps, and little of the gas is so fast.
inline constexpr double kSlowCourant = 1.7;

/// What it holds for each voxel of the domain.
inline constexpr double kSlowFlowBytes = 140;

} // namespace brisance
