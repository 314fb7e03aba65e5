#pragma once

#include "core/support/Math.h"

namespace brisance {

/// Smooth noise, about −1 to 1, with features one unit across.
float smoothNoise(const Vec3f& point);

/// Rounded lumps with sharp creases between them, and smaller ones on each: about −1 in a crease, 1 on a
/// crown.
float billows(const Vec3f& point);

} // namespace brisance
