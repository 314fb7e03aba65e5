#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <array>
#include <cstdint>
#include <string>

namespace brisance {

/// Linear light, with sRGB's primaries.
using Colour = Eigen::Array3f;
/// As a screen shows it.
using Rgb = std::array<std::uint8_t, 3>;

inline float luminance(const Colour& colour) {
    return (colour * Colour(0.2126F, 0.7152F, 0.0722F)).sum();
}

/// CIE 1931 x and y of a blackbody, from Planck's law.
Eigen::Vector2d blackbodyChromaticity(double kelvin);
/// That colour, with a luminance of 1, from a table.
Colour blackbodyColour(float kelvin);

/// A tone curve (Narkowicz, "ACES Filmic Tone Mapping Curve", 2016) on each channel, so that bright fire
/// turns yellow and then white.
Rgb toneMapped(const Colour& light);
/// The same, with a display's values running from 0 to 1.
Colour displayFromLight(const Colour& light);
/// Its inverse, so that a plate comes through unchanged.
Colour lightFromDisplay(const Colour& shown);
/// That curve in GLSL, as `vec3 displayFromLight(vec3)`.
std::string toneCurveShader();
/// The reflectance of paint that looks like this sRGB colour.
Colour albedoOf(const Vec3& shown);

} // namespace brisance
