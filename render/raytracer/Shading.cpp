#include "render/raytracer/Shading.h"

#include "render/raytracer/MixedAir.h"

namespace brisance {
namespace {

/// What a pane mirrors head on, from both faces and a film of dirt, and what it passes of the rest.
constexpr float kGlassReflectance = 0.13F;
constexpr float kGlassTransmittance = 0.88F;
const Colour kGlassDirt(0.02F, 0.04F, 0.036F);
/// A broken edge: the share that shows through it, its own colour, and that of the light that runs out of it.
constexpr float kEdgeTransmittance = 0.45F;
const Colour kEdgeAlbedo(0.35F, 0.62F, 0.52F);
const Colour kEdgeGlow(0.5F, 0.8F, 0.7F);
constexpr float kEdgeSunShare = 0.08F;
/// The share of sunlight in the shadow of glass.
constexpr float kGlassShadow = 0.65F;
/// The sun in a reflection is widened, so that tumbling shards glint for longer than a frame.
constexpr float kGlintPeak = 12;
constexpr float kGlintSharpness = 90;
/// In radians. It is wider than the real sun, for softer shadows.
constexpr float kSunRadius = 0.012F;
constexpr int kFireShadowRays = 3;
/// What hides the sky is taken to give back some of its light: these shares, for objects and for smoke.
constexpr float kReturnedBySurfaces = 0.3F;
constexpr float kReturnedBySmoke = 0.4F;
/// Mist sends most of what it stops on forward, so this much of the light is left in its deepest shadow.
constexpr float kReturnedByMist = 0.6F;
/// Smoke hides the sky along one ray, which leans this far upward from the normal and strays by that much.
constexpr float kSkyRayLift = 1.6F;
constexpr float kSkyRaySpread = 0.5F;

/// What all but metals mirror head on.
constexpr float kDielectricReflectance = 0.04F;
/// A rougher surface mirrors too broadly for a ray to be worth it, and takes the light that falls on it.
constexpr float kRoughestMirror = 0.55F;
/// The sun and the fire's lamps have a size, so no highlight is narrower than that of this roughness.
constexpr float kSmoothestHighlight = 0.18F;

/// The light on a point of a surface, as the radiance of a white one.
class Illumination {
public:
    Illumination(const Moment& moment, const Vec3f& point, const Surfaces::Hit& hit, const Sampler& sampler)
        : _moment(moment), _sampler(sampler), _time(sampler[Sampler::kTime]), _normal(hit.normal),
          _facing(hit.normal + hit.bump),
          _point(point + (1e-4F * moment.surfaces.size() + 1e-5F * hit.distance) * hit.normal),
          _still(_point) {
        if (isBlurredAmongWalls())
            _still =
                moment.barriers.carriedBack(_point.cast<double>(), moment.shutter.at(_time)).cast<float>();
        const float height = 2 * sampler[Sampler::kHeight] - 1;
        const float around = float(2 * kPi) * sampler[Sampler::kAzimuth];
        const float ring = std::sqrt(1 - square(height));
        _onSphere = {ring * std::cos(around), ring * std::sin(around), height};
    }

    const Vec3f& point() const { return _point; }

    const Vec3f& onSphere() const { return _onSphere; }

    /// The share of the sun that reaches it.
    float sun() const {
        const Vec3f& toSun = _moment.daylight.toSun;
        return _moment.surfaces.occluded(_point, toSun, Refractor::kEndless, _time) ? 0
                                                                                    : sunThroughShot(toSun);
    }

    Colour fire() const {
        const auto from = [&](const Cloud& cloud) -> Colour {
            const FireLights& lamps = cloud.fireLights();
            const float random = _sampler[Sampler::kLamp];
            Colour light =
                lamps.irradiance(_point, _facing, _moment.surfaces, random, kFireShadowRays, _time);
            if (!isBlurredAmongWalls() || light.isZero())
                return light;
            // Lamps stand still while the shutter is open, and a room that flies may leave its own behind.
            static const Surfaces onlyBarriers;
            return light.min(lamps.irradiance(_still, _facing, onlyBarriers, random, kFireShadowRays));
        };
        Colour light =
            _moment.veil.empty() ? from(_moment.cloud) : Colour(from(_moment.cloud) + from(_moment.veil));
        for (const FireLights& lamps : _moment.effectLights)
            light += lamps.irradiance(_point, _facing, _moment.surfaces, _sampler[Sampler::kLamp],
                                      kFireShadowRays, _time);
        return light / float(kPi);
    }

    /// Without the shot, only what was filmed casts a shadow.
    Colour daylight(bool withShot) const {
        const Daylight& day = _moment.daylight;
        const Surfaces& surfaces = _moment.surfaces;
        const auto occluded = [&](const Vec3f& direction, float reach) {
            return withShot ? surfaces.occluded(_point, direction, reach, _time)
                            : surfaces.occludedOnSet({_point, direction, reach, _time});
        };
        const Vec3f toSun = (day.toSun + kSunRadius * _onSphere).normalized();
        float sun = std::max(0.0F, _facing.dot(day.toSun)) / float(kPi);
        if (sun > 0 && occluded(toSun, Refractor::kEndless))
            sun = 0;
        if (sun > 0 && withShot)
            sun *= sunThroughShot(toSun);

        // Ambient occlusion, by an antithetic pair of rays.
        float sky = 1;
        for (const float sign : {1.0F, -1.0F})
            if (surfaces.castShadows() &&
                occluded((1.001F * _normal + sign * _onSphere).normalized(), surfaces.size()))
                sky -= (1 - kReturnedBySurfaces) / 2;
        if (withShot) {
            const Vec3f toSky = (_normal + Vec3f(0, 0, kSkyRayLift) + kSkyRaySpread * _onSphere).normalized();
            sky *= std::lerp(kReturnedBySmoke, 1.0F,
                             skyThroughSmoke(toSky) * throughEffects(_moment, &Airspace::cloud, _point, toSky,
                                                                     _sampler[Sampler::kVolume]));
        }
        return sun * day.sunlight + sky * day.ambientOn(_normal);
    }

private:
    bool isBlurredAmongWalls() const { return _moment.shutter.blurs() && !_moment.barriers.empty(); }

    /// Smoke behind a wall hides nothing that the wall does not.
    float skyThroughSmoke(const Vec3f& toSky) const {
        const float random = _sampler[Sampler::kVolume];
        const float share = _moment.cloud.transmittance(_still, toSky, random);
        if (share == 1 || _moment.barriers.empty())
            return share;
        const Vec3 from = _still.cast<double>();
        const Box cloud = _moment.cloud.bounds();
        const Vec3 to =
            from + (cloud.exteriorDistance(from) + cloud.diagonal().norm()) * toSky.cast<double>();
        if (!_moment.barriers.hides(from, to))
            return share;
        const auto reach = float((_moment.barriers.stopShort(from, to) - from).norm());
        return _moment.cloud.transmittance(_still, toSky, random, reach);
    }

    float sunThroughShot(const Vec3f& toSun) const {
        const Surfaces& surfaces = _moment.surfaces;
        const float random = _sampler[Sampler::kRefraction];
        const bool behindGlass =
            surfaces.firstGlass(_point + 1e-3F * surfaces.size() * toSun, toSun, Refractor::kEndless, _time)
                .has_value();
        return (behindGlass ? kGlassShadow : 1) * _moment.cloud.transmittance(_still, toSun, random) *
               throughEffects(_moment, &Airspace::cloud, _point, toSun, random) *
               std::lerp(kReturnedByMist, 1.0F,
                         _moment.veil.transmittance(_point, toSun, random) *
                             throughEffects(_moment, &Airspace::veil, _point, toSun, random));
    }

    const Moment& _moment;
    const Sampler& _sampler;
    float _time;
    Vec3f _normal;
    Vec3f _facing;
    Vec3f _point;
    Vec3f _still; ///< The same, on its side of the walls as they stand at the frame's own time.
    Vec3f _onSphere;
};

/// `blur` is the angle, in radians, over which the sky is averaged. Its sun is left to the glint or the
/// highlight.
Colour reflection(const Moment& moment, const Vec3f& point, const Vec3f& direction, const Vec3f& normal,
                  const Sampler& sampler, float glintPeak = kGlintPeak, float blur = 0) {
    const Daylight& day = moment.daylight;
    Segment ray{point + 1e-4F * moment.surfaces.size() * normal,
                direction - 2 * direction.dot(normal) * normal, Refractor::kEndless, sampler[Sampler::kTime]};
    const auto hit = moment.surfaces.firstHit(ray.origin, ray.direction, ray.reach, ray.time);
    if (hit)
        ray.reach = hit->distance;
    Gathered gathered;
    gatherAir(moment, gathered, ray, 0, sampler);
    const float glint = glintPeak * std::exp(kGlintSharpness * (ray.direction.dot(day.toSun) - 1));
    return gathered.light +
           gathered.transmittance * (hit ? shadeSurface(moment, ray.pointAt(ray.reach), *hit, sampler)
                                         : Colour(day.softSky(ray.direction, blur) + glint * day.sunlight));
}

} // namespace

Colour shadeSurface(const Moment& moment, const Vec3f& point, const Surfaces::Hit& hit,
                    const Sampler& sampler) {
    const Illumination light(moment, point, hit, sampler);
    return hit.albedo * tintOfStains(moment, light.point(), hit.normal) *
           (light.daylight(true) + light.fire());
}

/// A Trowbridge-Reitz (GGX) highlight with Schlick's Fresnel term and Kelemen's shadowing, over a matt base.
Colour shadeCoated(const Moment& moment, const Vec3f& point, const Vec3f& direction, const Surfaces::Hit& hit,
                   const Sampler& sampler) {
    if (hit.roughness == 1 && hit.metal == 0)
        return hit.emission + shadeSurface(moment, point, hit, sampler);
    const Illumination light(moment, point, hit, sampler);
    const Colour falling = light.daylight(true) + light.fire();
    const Vec3f normal = hit.normal + hit.bump;
    const float slant = 1 - std::clamp(-normal.dot(direction), 0.0F, 1.0F);
    const Colour headOn = kDielectricReflectance + hit.metal * (hit.albedo - kDielectricReflectance);
    const Colour mirrored = headOn + (headOn.max(1 - hit.roughness) - headOn) * square(square(slant)) * slant;
    Colour seen = falling;
    if (hit.roughness < kRoughestMirror) {
        const Vec3f facet = (normal + square(hit.roughness) * light.onSphere()).normalized();
        // A facet that would send the ray into the surface gives way to the surface's own normal.
        const bool leaves = (direction - 2 * direction.dot(facet) * facet).dot(hit.normal) > 0;
        seen = reflection(moment, light.point(), direction, leaves ? facet : hit.normal, sampler, 0,
                          square(hit.roughness));
        const Daylight& day = moment.daylight;
        const Vec3f half = (day.toSun - direction).normalized();
        const float alpha = square(std::max(hit.roughness, kSmoothestHighlight));
        const float facets =
            square(alpha / (1 + square(normal.dot(half)) * (square(alpha) - 1))) / float(kPi);
        if (const float cosine = normal.dot(day.toSun); cosine > 0)
            seen += facets / (4 * square(half.dot(day.toSun)) + 1e-3F) * cosine * light.sun() * day.sunlight;
    }
    return hit.emission + tintOfStains(moment, light.point(), hit.normal) *
                              ((1 - hit.metal) * (1 - mirrored) * hit.albedo * falling + mirrored * seen);
}

/// Debevec's differential rendering, as a ratio.
Colour relightSurface(const Moment& moment, const Vec3f& point, const Surfaces::Hit& hit,
                      const Colour& filmed, const Sampler& sampler) {
    const Illumination light(moment, point, hit, sampler);
    const Colour before = light.daylight(false);
    const auto isLit = before > 1e-5F;
    // With no daylight, the plate says nothing of the surface's own colour.
    const Colour albedo = isLit.select((filmed / before).min(1), hit.albedo);
    return tintOfStains(moment, light.point(), hit.normal) *
           (filmed * isLit.select(light.daylight(true) / before, 1) + albedo * light.fire());
}

void gatherAir(const Moment& moment, Gathered& gathered, const Segment& ray, float travelled,
               const Sampler& sampler) {
    gatherAirspaces(moment, gathered, ray, travelled, sampler[Sampler::kVolume]);
}

GlassLight shadeGlass(const Moment& moment, const Vec3f& point, const Vec3f& direction,
                      const Surfaces::GlassHit& hit, const Sampler& sampler) {
    const Daylight& day = moment.daylight;
    // Light that has run along the pane comes out at its broken edges, and green.
    if (hit.inner)
        return {(1 - kEdgeTransmittance) *
                    (shadeSurface(moment, point, {hit.distance, hit.normal, kEdgeAlbedo}, sampler) +
                     kEdgeGlow * (day.skylight + kEdgeSunShare * day.sunlight)),
                kEdgeTransmittance};
    if (!hit.entering)
        return {Colour::Zero(), 1};
    // Schlick's Fresnel term, for both faces at once.
    const float slant = 1 + hit.normal.dot(direction);
    const float mirrored = kGlassReflectance + (1 - kGlassReflectance) * square(square(slant)) * slant;
    return {mirrored * reflection(moment, point, direction, hit.normal, sampler) +
                shadeSurface(moment, point, {hit.distance, hit.normal, kGlassDirt}, sampler),
            kGlassTransmittance * (1 - mirrored)};
}

} // namespace brisance
