#pragma once

#include "render/raytracer/Splatting.h"
#include "render/raytracer/Surfaces.h"

namespace brisance {

/// The light that escapes a cloud, gathered into a few dozen soft lamps: virtual point lights.
class FireLights {
public:
    FireLights() = default;
    explicit FireLights(const Field3<Medium>& medium);

    /// On a surface with that normal, or with none on a speck that faces every lamp. The light is summed
    /// exactly and only its shadowing is sampled, by `random` from 0 to 1, so that there is no noise outside
    /// penumbras.
    Colour irradiance(const Vec3f& point, const std::optional<Vec3f>& normal, const Surfaces& surfaces,
                      float random, int shadowRays) const;

private:
    static constexpr int kBins = 4; ///< Along each axis.

    struct Lamp {
        Vec3f position{0, 0, 0};
        float radiusSquared = 0;
        Colour colour{0, 0, 0};           ///< With a luminance of 1.
        std::array<float, 6> intensity{}; ///< Toward each side.
    };
    std::vector<Lamp> _lamps;
};

} // namespace brisance
