#include "render/raytracer/Daylight.h"

namespace brisance {

Daylight::Daylight(const RenderSettings& settings)
    : toSun((rotationFromEuler({0, -settings.sunElevation, settings.sunAzimuth}) * Vec3::UnitX())
                .cast<float>()) {
    const float height = std::max(toSun.z(), 0.0F);
    const Colour thinned = (Colour(-0.06F, -0.11F, -0.22F) / (height + 0.08F)).exp();
    sunlight = 3.4F * float(settings.sun) * thinned;
    const float day = float(settings.sky) * (0.3F + 0.7F * std::sqrt(height));
    _zenith = day * Colour(0.07F, 0.15F, 0.36F);
    _horizon = day * (Colour(0.24F, 0.30F, 0.40F) + 0.22F * thinned);
    skylight = 0.6F * _zenith + 0.4F * _horizon;
}

Colour Daylight::sky(const Vec3f& direction) const {
    const float low = square(square(1 - std::max(direction.z(), 0.0F)));
    const float nearSun = square(square(square(std::max(direction.dot(toSun), 0.0F))));
    return _zenith + low * (_horizon - _zenith) +
           sunlight * (0.04F * nearSun + 0.1F * std::pow(nearSun, 12.0F));
}

} // namespace brisance
