#pragma once // Internal: see app/api.

#include "render/raytracer/air/Splatting.h"
#include "render/raytracer/lights/Daylight.h"
#include "render/volume/OpticalVolume.h"
#include "render/volume/VolumeLook.h"

namespace brisance {

/// Smoke and fire as the viewport draws them: lit as a render would light them. The viewport adds up their
/// light before it applies the tone curve, as a render does.
struct LitVolume {
    VoxelGrid grid;
    /// X fastest: codes for the red, green and blue that it would have if thick, and for the depth. Empty if
    /// there is nothing to see.
    std::vector<std::array<std::uint8_t, 4>> voxels;

    /// The optical depth across one voxel.
    static double depthOf(int code) { return kDeepest * std::pow(code / 255.0, 3); }
    static constexpr double kDeepest = 6;
    /// Radiance is coded in stops, from this much over that many.
    static constexpr float kDimmest = 1e-3F;
    static constexpr float kStops = 16;
};

/// With the simple shading.
LitVolume lightVolume(const Field3<Medium>& medium, const RenderSettings& settings,
                      const Barriers& barriers = {});
/// With the scattering shading. `exposure` is in stops.
LitVolume lightVolume(const OpticalVolume& volume, const VolumeLook& look, const Daylight& day,
                      double exposure, const Barriers& barriers = {});

/// Several, each placed by its transform, in one grid of at most about that many voxels.
LitVolume mixedVolumes(std::span<const std::pair<const LitVolume*, Transform>> volumes, double mostVoxels);

} // namespace brisance
