#pragma once

#include "core/geometry/Field3.h"
#include "render/Blobs.h"

namespace brisance {

/// What fills a voxel, each for a metre along a ray.
using Medium = Eigen::Array<float, 8, 1>;
inline constexpr int kGlow = 0; ///< Three: the radiance given off.
inline constexpr int kExtinction = 3;
inline constexpr int kScattering = 4; ///< Three: the part of the extinction that is scattered.

/// Adds up the blobs in a grid of at most about that many voxels, around all but the stray ones. Each keeps
/// its section and its glow exactly, however coarse the grid. They are added to `volume`, if there is one.
Field3<Medium> splat(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume = {});

} // namespace brisance
