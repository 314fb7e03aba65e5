#pragma once // Internal: see app/api.

#include "render/contents/Airborne.h"

namespace brisance {

/// Adds up the blobs in a grid of at most about that many voxels, around all but the stray ones. Each keeps
/// its section and its glow exactly, however coarse the grid. They are added to `volume`, if there is one.
/// None reaches a voxel behind the barriers, which are measured as the blobs are.
Field3<Medium> splat(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume = {},
                     const Barriers& barriers = {});

/// The blobs and the volume as one, sealed, for the simple shading.
Field3<Medium> sealedMedium(Airborne air, double mostVoxels, const Barriers& barriers);

} // namespace brisance
