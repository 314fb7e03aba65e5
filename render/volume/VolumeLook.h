#pragma once // Internal: see app/api.

#include "render/optics/Emission.h"

#include <functional>

namespace brisance {

/// Red, green, blue and their luminance, which fill a vector and go through any linear step together.
using Radiance = Eigen::Array4f;

inline Radiance withLuminance(const Colour& colour) {
    return {colour[0], colour[1], colour[2], luminance(colour)};
}

/// The single-scattering albedo of a medium that, when thick, reflects this share of diffuse light. It
/// inverts van de Hulst's similarity relation for that reflectance.
float albedoFromReflectance(float reflectance, float anisotropy);

/// How smoke and dust scatter and glow, from the artist's looks.
struct VolumeLook {
    static constexpr int kEmissionSteps = 512;
    static constexpr float kKelvinPerStep = 16;

    VolumeLook() = default;
    VolumeLook(const Fire& fire, const Dust& dust, bool glows);

    /// Makes thick fire have that radiance at each temperature.
    void setFlame(const std::function<Colour(float kelvin)>& radiance);

    /// The radiance given off along a unit of optical depth.
    Radiance emissionAt(float kelvin) const {
        const float at = std::min(kelvin / kKelvinPerStep, float(kEmissionSteps - 2));
        const auto below = std::size_t(at);
        return emission[below] + (at - float(below)) * (emission[below + 1] - emission[below]);
    }

    Radiance smokeAlbedo = Radiance::Zero();
    Radiance dustAlbedo = Radiance::Zero();
    float anisotropy = 0; ///< Henyey and Greenstein's g.
    float fireLight = 1;  ///< Scales the light that fire throws on smoke and surfaces.
    std::vector<Radiance> emission = std::vector<Radiance>(kEmissionSteps, Radiance::Zero());
};

} // namespace brisance
