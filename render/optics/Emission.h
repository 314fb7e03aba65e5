#pragma once // Internal: see app/api.

#include "core/scene/Looks.h"
#include "render/optics/Light.h"

// The light that fire gives off at a temperature. Each shading has a curve of its own.
namespace brisance {

/// The temperature that the fire's look shows for gas at this one, in a scene with no fuel.
float remappedTemperature(const Fire& fire, float kelvin);

/// The radiance of thick fire at one temperature, under the scattering shading.
Colour flameRadiance(const Fire& fire, float kelvin);

/// A blackbody's colour. Its brightness follows the fourth power of the temperature, as all its radiation
/// does, and dies where a real one turns invisible. Visible light alone would span more than a picture can.
Colour fireRadiance(float kelvin);

/// Fire under the simple shading: that curve, at the artist's exposure.
class SimpleEmission {
public:
    explicit SimpleEmission(const Fire& fire);

    /// By Kirchhoff's law, soot glows by as much as it shades. `shading` is a cross-section, an extinction or
    /// an optical depth, and the light is in the unit that goes with it.
    Colour of(float shading, float kelvin) const { return shading * _gain * fireRadiance(kelvin); }
    /// Of thick fire.
    Colour radiance(float kelvin) const { return of(1, kelvin); }
    /// The inverse of `of`, by the light's luminance.
    float kelvinOf(float shading, const Colour& light) const;

private:
    float _gain;
};

} // namespace brisance
