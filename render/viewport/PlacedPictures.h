#pragma once // Internal: see app/api.

#include "render/viewport/AirPicture.h"

namespace brisance {

struct PlacedPicture {
    const AirPicture* picture;
    Transform worldFromPicture;
};

/// Several bakes' pictures as one, measured from `origin`. Their volumes are mixed in about that many voxels,
/// so that each hides the others.
AirPicture joinedPictures(std::span<const PlacedPicture> pictures, const Vec3& origin, double mostVoxels);

} // namespace brisance
