#pragma once // Internal: see app/api.

#include "core/shot/Interval.h"
#include "core/stage/Stage.h"

namespace brisance {

/// The bodies, particles, debris and stains at that time. Without the bake's stage, which may be null, stains
/// do not follow the bodies that they are on.
FrameContents contentsBetween(const Interval& interval, const Stage* stage);

} // namespace brisance
