#include "render/raytracer/Daylight.h"

namespace brisance {

namespace {

/// The sun's irradiance above the air, on the scale where the tone curve shows 1 as nearly white.
constexpr float kSunIrradiance = 3.4F;
/// The air's optical depth straight up. Blue is scattered most.
const Colour kZenithDepth(0.06F, 0.11F, 0.22F);
/// Added to the sine of the sun's height, so that the air mass stays finite at the horizon.
constexpr float kHorizonSine = 0.08F;

} // namespace

Daylight::Daylight(const RenderSettings& settings)
    : toSun((rotationFromEuler({0, -settings.sunElevation, settings.sunAzimuth}) * Vec3::UnitX())
                .cast<float>()) {
    const float height = std::max(toSun.z(), 0.0F);
    const Colour transmittance = (-kZenithDepth / (height + kHorizonSine)).exp();
    sunlight = kSunIrradiance * float(settings.sun) * transmittance;
    const float day = float(settings.sky) * (0.3F + 0.7F * std::sqrt(height));
    _zenith = day * Colour(0.07F, 0.15F, 0.36F);
    _horizon = day * (Colour(0.24F, 0.30F, 0.40F) + 0.22F * transmittance);
    skylight = 0.6F * _zenith + 0.4F * _horizon;
}

Colour Daylight::sky(const Vec3f& direction) const {
    const float low = square(square(1 - std::max(direction.z(), 0.0F)));
    const float nearSun = square(square(square(std::max(direction.dot(toSun), 0.0F))));
    return _zenith + low * (_horizon - _zenith) +
           sunlight * (0.04F * nearSun + 0.1F * std::pow(nearSun, 12.0F));
}

} // namespace brisance
