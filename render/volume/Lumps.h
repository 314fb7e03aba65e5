#pragma once // Internal: see app/api.

#include "core/particles/ParticleFrame.h"
#include "core/refine/detail/AdvectedNoise.h"

#include <array>
#include <functional>

namespace brisance {

/// Billows of a few voxels, which no solver holds on to, added as a ray samples the smoke. They are cellular
/// noise, advected.
struct Lumps {
    using Layer = AdvectedLayer;

    /// A layer lasts for a share of the time since the last detonation, as the eddies of a blast do. So lumps
    /// keep pace with the smoke at any size and under any speed ramp.
    static std::array<Layer, 2> layersAt(double time, const std::vector<Detonation>& detonations);

    float strength = 0;
    std::array<Layer, 2> layers{};
    std::function<Vec3f(const Vec3f&)> velocity{}; ///< Of the smoke at a point, m/s.
};

/// As MarchLumps::noise.
const std::vector<std::uint16_t>& lumpNoise();

} // namespace brisance
