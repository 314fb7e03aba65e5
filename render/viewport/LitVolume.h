#pragma once

#include "render/raytracer/Splatting.h"

namespace brisance {

/// Smoke and fire as the viewport draws them: lit as a render would light them, and ready for a screen.
struct LitVolume {
    VoxelGrid grid;
    /// X fastest: red, green, blue, and a code for the depth. Empty if there is nothing to see.
    std::vector<std::array<std::uint8_t, 4>> voxels;

    /// The optical depth across one voxel.
    static double depthOf(int code) { return kDeepest * std::pow(code / 255.0, 3); }
    static constexpr double kDeepest = 6;
};

LitVolume lightVolume(const Field3<Medium>& medium, const RenderSettings& settings);

} // namespace brisance
