#pragma once // Internal: see app/api.

#include "render/raytracer/Moment.h"
#include "render/raytracer/Sampler.h"

namespace brisance {

/// The radiance of a matt surface, under the sun, the sky and the fire.
Colour shadeSurface(const Moment& moment, const Vec3f& point, const Surfaces::Hit& hit,
                    const Sampler& sampler);

/// The same, with what a model's own material mirrors toward a ray from that direction, and gives off.
Colour shadeCoated(const Moment& moment, const Vec3f& point, const Vec3f& direction, const Surfaces::Hit& hit,
                   const Sampler& sampler);

/// What a filmed surface of that radiance would show with the shot's shadows, stains and firelight on it.
Colour relightSurface(const Moment& moment, const Vec3f& point, const Surfaces::Hit& hit,
                      const Colour& filmed, const Sampler& sampler);

/// The cloud and the veil along a stretch of a ray that has come `travelled` metres already.
void gatherAir(const Moment& moment, Gathered& gathered, const Segment& ray, float travelled,
               const Sampler& sampler);

/// What a face of glass sends to the eye, and the share that it lets through.
struct GlassLight {
    Colour light;
    float transmittance;
};
/// Glass is thin, so it reflects and tints but bends nothing.
GlassLight shadeGlass(const Moment& moment, const Vec3f& point, const Vec3f& direction,
                      const Surfaces::GlassHit& hit, const Sampler& sampler);

} // namespace brisance
