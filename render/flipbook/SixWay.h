#pragma once // Internal: see app/api.

#include "render/flipbook/FlipbookSettings.h"
#include "render/flipbook/Still.h"
#include "render/volume/ScatteringVolume.h"

namespace brisance {

/// The channel after the six ways: the fire's light that the smoke scatters.
inline constexpr int kFirelightChannel = kSixWays;

/// Gives the lit volume's channels the luminance that each voxel scatters toward the view. The first six, in
/// the order of SixWayMap, are under a distant white light from that side, of that irradiance.
void addSixWayChannels(ScatteringVolume& lit, const OpticalVolume& volume, const VolumeLighting& lighting,
                       const VolumeLook& look, const FlipbookView& view, float irradiance);

} // namespace brisance
