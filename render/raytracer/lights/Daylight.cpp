#include "render/raytracer/lights/Daylight.h"

namespace brisance {
namespace {

/// The sun's irradiance above the air, on the scale where the tone curve shows 1 as nearly white.
constexpr float kSunIrradiance = 3.4F;
/// The air's optical depth straight up. Blue is scattered most.
const Colour kZenithDepth(0.06F, 0.11F, 0.22F);
/// Added to the sine of the sun's height, so that the air mass stays finite at the horizon.
constexpr float kHorizonSine = 0.08F;
/// The share of sunlight that the ground throws on a wall, under the gradient sky.
constexpr float kGroundBounce = 0.03F;

/// The clear sky's radiance where the air is thick, at right angles to the sun, and its haze's optical depth.
constexpr float kClearRadiance = 0.36F;
constexpr float kHazeDepth = 0.008F;
/// As kHorizonSine, for the line of sight. It is larger, since far air is itself dimmed.
constexpr float kSightSine = 0.13F;
/// The shares of the sun's path through the air that light from overhead and from the horizon has come.
constexpr float kZenithPath = 0.45F;
constexpr float kHorizonPath = 0.85F;

} // namespace

Daylight::Daylight(const RenderSettings& settings)
    : toSun((rotationFromEuler({0, -settings.sunElevation, settings.sunAzimuth}) * Vec3::UnitX())
                .cast<float>()),
      _model(settings.skyModel), _skyGain(float(settings.sky)), _photographed(!settings.environment.empty()) {
    const float height = std::max(toSun.z(), 0.0F);
    const Colour transmittance = (-kZenithDepth / (height + kHorizonSine)).exp();
    sunlight = kSunIrradiance * float(settings.sun) * transmittance;
    const float day = _skyGain * (0.3F + 0.7F * std::sqrt(height));
    _zenith = day * Colour(0.07F, 0.15F, 0.36F);
    _horizon = day * (Colour(0.24F, 0.30F, 0.40F) + 0.22F * transmittance);
    skylight = 0.6F * _zenith + 0.4F * _horizon;

    if (_photographed) {
        _environment = Environment::load(settings.environment);
        _environmentFromWorld =
            rotationFromEuler({0, 0, -settings.environmentRotation}).toRotationMatrix().cast<float>();
        toSun = _environmentFromWorld.transpose() * _environment->toSun();
        sunlight = float(settings.sun) * _environment->sunlight();
    } else if (_model == SkyModel::Clear) {
        _environment = std::make_shared<const Environment>(
            Environment::sampled([&](const Vec3f& direction) { return clearSky(direction); }));
    }
    if (_environment)
        skylight = _skyGain * _environment->diffuse(Vec3f::UnitZ());
    _ground =
        albedoOf(settings.groundColour) * (skylight + std::max(toSun.z(), 0.0F) / float(kPi) * sunlight);
}

/// Sunlight scattered once in a flat layer of air, by Rayleigh's phase function and a forward lobe of haze.
Colour Daylight::clearSky(const Vec3f& direction) const {
    const float up = std::max(direction.z(), 0.0F);
    const float path = std::lerp(kZenithPath, kHorizonPath, square(square(1 - up)));
    const Eigen::Array4f depth(kZenithDepth[0], kZenithDepth[1], kZenithDepth[2], 0);
    const Eigen::Array4f scattered =
        1 - ((depth + kHazeDepth) * (-(1 + kSightSine) / (up + kSightSine))).exp();
    const Eigen::Array4f lit = (depth * (-path / (std::max(toSun.z(), 0.0F) + kHorizonSine))).exp();
    const float cosine = direction.dot(toSun);
    const float lobe = 0.05F / square(1.12F - cosine);
    return kClearRadiance *
           (lit * (scattered * (1 + 0.5F * square(cosine)) + 4 * scattered[3] * lobe)).head<3>();
}

Colour Daylight::sky(const Vec3f& direction) const {
    if (_photographed)
        return _skyGain * _environment->radiance(_environmentFromWorld * direction);
    if (_model == SkyModel::Clear)
        return _skyGain * clearSky(direction);
    const float low = square(square(1 - std::max(direction.z(), 0.0F)));
    const float nearSun = square(square(square(std::max(direction.dot(toSun), 0.0F))));
    const float nearer = square(square(nearSun * square(nearSun)));
    return _zenith + low * (_horizon - _zenith) + sunlight * (0.04F * nearSun + 0.1F * nearer);
}

Colour Daylight::softSky(const Vec3f& direction, float blur) const {
    return _photographed ? Colour(_skyGain * _environment->blurred(_environmentFromWorld * direction, blur))
                         : sky(direction);
}

Colour Daylight::ambientOn(const Vec3f& normal) const {
    if (!_environment)
        return (0.7F + 0.3F * normal.z()) * skylight +
               kGroundBounce * (1 - normal.z()) * std::max(toSun.z(), 0.0F) * sunlight;
    if (normal.z() >= 1)
        return skylight;
    return _skyGain * _environment->diffuse(_environmentFromWorld * normal) +
           (1 - normal.z()) / 2 * _ground.value_or(skylight);
}

Colour Daylight::around(const Vec3f& direction) const {
    const auto above = [&](const Vec3f& toward) -> Colour {
        if (_environment)
            return _skyGain * _environment->around(_environmentFromWorld * toward);
        return _zenith + square(square(1 - std::max(toward.z(), 0.0F))) * (_horizon - _zenith);
    };
    if (!_ground || direction.z() > 0)
        return above(direction);
    // The sky's half of a level view is about this high.
    constexpr float rise = 0.15F;
    return direction.z() < 0 ? *_ground
                             : Colour((*_ground + above((direction + Vec3f(0, 0, rise)).normalized())) / 2);
}

} // namespace brisance
