#pragma once // Internal: see app/api.

#include "core/support/Math.h"

// Procedural noise on the integer lattice. A `periodMask` is one less than the period, a power of two, or −1
// for noise that never repeats.
namespace brisance {

/// Value noise with smoothstep interpolation: −1 to 1, with features one unit across.
float valueNoise(const Vec3f& point);
/// Three independent channels of it.
Vec3f vectorValueNoise(const Vec3f& point, int periodMask = -1);

/// Worley's cellular noise (1996), inverted: 1 at a feature point, falling with the squared distance from the
/// nearest one to about −1 between them.
float worleyNoise(const Vec3f& point, int periodMask = -1);

/// Four octaves of Worley noise: rounded bulges with sharp creases between them.
float billows(const Vec3f& point);

} // namespace brisance
