#pragma once

#include "core/geometry/Field3.h"
#include "render/Blobs.h"
#include "render/Medium.h"

namespace brisance {

/// Adds up the blobs in a grid of at most about that many voxels, around all but the stray ones. Each keeps
/// its section and its glow exactly, however coarse the grid. They are added to `volume`, if there is one.
Field3<Medium> splat(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume = {});

} // namespace brisance
