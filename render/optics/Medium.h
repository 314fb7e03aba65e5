#pragma once // Internal: see app/api.

#include "core/support/Math.h"

namespace brisance {

/// What fills a voxel, each for a metre along a ray.
using Medium = Eigen::Array<float, 8, 1>;
inline constexpr int kEmission = 0; ///< Three: the radiance given off.
inline constexpr int kExtinction = 3;
inline constexpr int kScattering = 4; ///< Three: the part of the extinction that is scattered.

} // namespace brisance
