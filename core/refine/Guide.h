#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/refine/Blocks.h"

namespace brisance {

/// Fire gathers in the sheltered gas, which may be this much hotter than the hottest of the bake's means.
inline constexpr float kHeatHeadroom = 1.15F;

/// One frame of the bake as the fine solve reads it: dense around the smoke, and placed in fine voxels.
struct Guide {
    Guide(const Frame& frame, const Scene& scene);

    bool empty() const { return carried.empty(); }
    /// Thinner smoke or dust than this, in kg/m³, is only the blur around the bake's.
    float haloDensity() const;
    /// Those in or beside what is denser.
    std::vector<Vec3i> denseBricks() const;

    double time = 0;
    Vec3f wind; ///< m/s
    /// The fine voxels of the frame's own box.
    CellRange limits;
    /// The bricks that fine smoke may be in. Empty if there is no smoke or dust.
    CellRange bricks;
    Field3<Float4> velocity; ///< m/s
    Field3<Float4> carried;  ///< See Carried.
    /// Of smoke and of dust, in kg/m³ × fine voxels, in the places of Carried.
    Eigen::Array4d amounts = Eigen::Array4d::Zero();
    /// The density, kg/m³, in which most of the mass of smoke and dust lies.
    float typicalDensity = 0;
    float typicalSpeed = 0; ///< Root mean square within the smoke, m/s, without the wind.
    float mostHeat = 0;     ///< K
    float diameter = 0;     ///< Of a ball as large as the smoke, in fine voxels.
    std::vector<FrameBody> bodies;
    DebrisFrame trails; ///< Only its puffs.
};

/// From 0 in clear air to 1 in smoke or dust that is as dense as most.
inline float coverOf(const Float4& carried, float typicalDensity) {
    // Hot gas holds little in a cubic metre, and must still count as smoke.
    constexpr float halfCovering = 0.1F;
    const float density = carried[kFineSmoke] + carried[kFineDust];
    return density / (density + halfCovering * typicalDensity + 1e-20F);
}

} // namespace brisance
