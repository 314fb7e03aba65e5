#pragma once

#include "core/support/Math.h"

namespace brisance {

/// Smooth noise, about −1 to 1, with features one unit across.
float smoothNoise(const Vec3f& point);
/// Three such numbers. `wrap` is one less than the period, a power of two, or −1 for none.
Vec3f smoothVectorNoise(const Vec3f& point, int wrap = -1);

/// One size of the lumps below.
float lumps(const Vec3f& point, int wrap = -1);

/// Rounded lumps with sharp creases between them, and smaller ones on each: about −1 in a crease, 1 on a
/// crown.
float billows(const Vec3f& point);

} // namespace brisance
