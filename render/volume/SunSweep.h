#pragma once // Internal: see app/api.

#include "render/volume/OpticalVolume.h"

namespace brisance {

/// For each brick, the mean transmittance from each voxel toward the sun. The light is carried through the
/// volume once, plane by plane, so the cost is a few operations a voxel however deep it lies.
HugeVector<OpticalBrick::Values> sunTransmittance(const OpticalVolume& volume, const Vec3f& toSun);

} // namespace brisance
