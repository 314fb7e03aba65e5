#pragma once

#include "render/flipbook/Still.h"
#include "render/volume/ScatteringVolume.h"

namespace brisance {

/// Gives the lit volume's first six channels, in the order of SixWayMap: the luminance that each voxel sends
/// toward the view, under a distant white light from that side whose irradiance is `irradiance`. `lattice` is
/// the volume's own.
void addSixWayChannels(ScatteringVolume& lit, const OpticalVolume& volume, const SmokeLattice& lattice,
                       const VolumeLook& look, const FlipbookView& view, float irradiance);

} // namespace brisance
