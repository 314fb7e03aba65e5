#include "render/raytracer/RayTracer.h"

#include "core/flow/Simd.h"
#include "core/support/Random.h"

#include <tbb/blocked_range2d.h>

namespace brisance {
namespace {

constexpr float kTwoPi = 6.283185F;
constexpr float kGoldenAngle = 2.399963F;
/// A pixel's rays cover a disc of this radius, in pixels.
constexpr float kFilterRadius = 0.6F;
/// A ray passes no more faces of glass than this.
constexpr int kMostGlassFaces = 12;
/// What a pane mirrors head on, from both faces and a film of dirt, and what it passes of the rest.
constexpr float kGlassReflectance = 0.13F;
constexpr float kGlassTransmittance = 0.88F;
const Colour kGlassDirt(0.02F, 0.04F, 0.036F);
/// A broken edge: the share that shows through it, its own colour, and that of the light that runs out of it.
constexpr float kEdgeTransmittance = 0.45F;
constexpr float kEdgeOpacity = 0.55F;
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
/// The share of sunlight that the ground throws on a wall.
constexpr float kGroundBounce = 0.03F;
/// Haze hides half of what is this many times the set's size away.
constexpr float kHazeDistance = 25;
/// The grid backdrop's squares, up the view.
constexpr int kGridSquares = 24;

/// The random numbers of one ray: a Kronecker sequence over a pixel's samples, with a Cranley-Patterson
/// rotation for each pixel.
class Sampler {
public:
    enum Dimension { kPixel, kRefraction, kVolume, kHeight, kAzimuth, kLamp, kDimensions };

    Sampler(int x, int y, int sample) {
        constexpr std::array strides{0.7548776662, 0.5698402910, 0.6180339887,
                                     0.4142135624, 0.7320508076, 0.2360679775};
        Random random(x, y);
        for (std::size_t i = 0; i < _values.size(); ++i) {
            const double value = random.uniform() + sample * strides[i];
            _values[i] = float(value - std::floor(value));
        }
    }
    float operator[](Dimension dimension) const { return _values[dimension]; }

private:
    std::array<float, kDimensions> _values{};
};

class RayTracer {
public:
    RayTracer(const Moment& moment, const OrbitCamera& camera)
        : _moment(moment), _eye((camera.eye() - moment.origin).cast<float>()),
          _forward(camera.forward().cast<float>()), _right(camera.right().cast<float>()),
          _up(camera.up().cast<float>()), _size(camera.size.cast<float>()),
          _focal(float(camera.focalPixels())), _gain(float(std::exp2(moment.settings.exposure))) {}

    Picture::Pixel pixel(int x, int y, int samples) const {
        Picture::Pixel sum;
        sum.depth = Picture::kNoDepth;
        const Eigen::Vector2f centre(float(x) + 0.5F, float(y) + 0.5F);
        const float turn = Sampler(x, y, 0)[Sampler::kPixel];
        for (int sample = 0; sample < samples; ++sample) {
            // Vogel's spiral over the pixel.
            const float angle = kGoldenAngle * float(sample) + kTwoPi * turn;
            const float radius =
                samples > 1 ? kFilterRadius * std::sqrt((float(sample) + 0.5F) / float(samples)) : 0;
            const Eigen::Vector2f offset = radius * Eigen::Vector2f(std::cos(angle), std::sin(angle));
            const Picture::Pixel one = trace(centre + offset, Sampler(x, y, sample));
            sum.light += one.light / float(samples);
            sum.backdrop += one.backdrop / float(samples);
            sum.alpha += one.alpha / float(samples);
            sum.st +=
                (one.st - Eigen::Vector2f(offset.x(), -offset.y()).cwiseQuotient(_size)) / float(samples);
            sum.depth = std::min(sum.depth, one.depth);
        }
        return sum;
    }

private:
    Picture::Pixel trace(const Eigen::Vector2f& place, const Sampler& sampler) const {
        const Vec3f aim =
            (_focal * _forward + (place.x() - _size.x() / 2) * _right - (place.y() - _size.y() / 2) * _up)
                .normalized();
        Gathered gathered;
        Vec3f seen = aim; ///< From the eye to where the ray ends.
        float travelled = 0;
        _moment.refractor.follow(
            _eye, aim, sampler[Sampler::kRefraction],
            [&](const Vec3f& origin, const Vec3f& direction, float length) {
                const auto hit = _moment.surfaces.firstHit(origin, direction, length);
                passThrough(gathered, origin, direction, hit ? hit->distance : length, travelled, sampler);
                seen = direction;
                travelled += hit ? hit->distance : length;
                if (!hit)
                    return true;
                const Vec3f point = origin + hit->distance * direction;
                seen = point - _eye;
                if (gathered.transmittance > 0)
                    gathered.light +=
                        gathered.transmittance * hazed(shade(point, *hit, sampler), direction, travelled);
                gathered.transmittance = 0;
                gathered.depth = std::min(gathered.depth, travelled);
                return false;
            });

        Picture::Pixel result{_gain * gathered.light, Colour::Zero(), 1 - gathered.transmittance,
                              std::min(Picture::kNoDepth, gathered.depth * aim.dot(_forward)), project(seen)};
        if (gathered.transmittance > 0)
            result.backdrop = gathered.transmittance * backdrop(seen, result.st);
        return result;
    }

    /// Along a stretch that meets nothing opaque. Glass is thin, so it reflects and tints but bends nothing.
    void passThrough(Gathered& gathered, Vec3f origin, const Vec3f& direction, float reach, float travelled,
                     const Sampler& sampler) const {
        for (int faces = 0;; ++faces) {
            const auto glass = faces < kMostGlassFaces ? _moment.surfaces.firstGlass(origin, direction, reach)
                                                       : std::nullopt;
            _moment.cloud.gather(gathered, origin, direction, glass ? glass->distance : reach, travelled,
                                 sampler[Sampler::kVolume]);
            if (!glass || gathered.transmittance == 0)
                return;
            const Vec3f point = origin + glass->distance * direction;
            if (glass->inner) {
                // Light that has run along the pane comes out at its broken edges, and green.
                const Daylight& day = _moment.daylight;
                const Colour edge = shade(point, {glass->distance, glass->normal, kEdgeAlbedo}, sampler);
                gathered.light += kEdgeOpacity * gathered.transmittance *
                                  (edge + kEdgeGlow * (day.skylight + kEdgeSunShare * day.sunlight));
                gathered.transmittance *= kEdgeTransmittance;
            } else if (glass->entering) {
                // Schlick's Fresnel term for both faces at once, and a film of dirt.
                const float slant = 1 + glass->normal.dot(direction);
                const float mirrored =
                    kGlassReflectance + (1 - kGlassReflectance) * square(square(slant)) * slant;
                gathered.light += gathered.transmittance *
                                  (mirrored * reflection(point, direction, glass->normal, sampler) +
                                   shade(point, {glass->distance, glass->normal, kGlassDirt}, sampler));
                gathered.transmittance *= kGlassTransmittance * (1 - mirrored);
            }
            const float past =
                glass->distance + 2e-6F * (_moment.surfaces.size() + travelled + glass->distance);
            origin += past * direction;
            reach -= past;
            travelled += past;
        }
    }

    Colour reflection(Vec3f point, const Vec3f& direction, const Vec3f& normal,
                      const Sampler& sampler) const {
        const Daylight& day = _moment.daylight;
        const Vec3f onward = direction - 2 * direction.dot(normal) * normal;
        point += 1e-4F * _moment.surfaces.size() * normal;
        const auto hit = _moment.surfaces.firstHit(point, onward, Refractor::kEndless);
        Gathered gathered;
        _moment.cloud.gather(gathered, point, onward, hit ? hit->distance : Refractor::kEndless, 0,
                             sampler[Sampler::kVolume]);
        return gathered.light +
               gathered.transmittance *
                   (hit ? shade(point + hit->distance * onward, *hit, sampler)
                        : Colour(day.sky(onward) +
                                 kGlintPeak * std::exp(kGlintSharpness * (onward.dot(day.toSun) - 1)) *
                                     day.sunlight));
    }

    Eigen::Vector2f project(const Vec3f& offset) const {
        const float scale = _focal / std::max(offset.dot(_forward), 1e-4F * offset.norm());
        return Eigen::Vector2f(0.5F, 0.5F) +
               scale * Eigen::Vector2f(offset.dot(_right), offset.dot(_up)).cwiseQuotient(_size);
    }

    /// A matt surface, under the sun, the sky and the fire.
    Colour shade(Vec3f point, const Surfaces::Hit& hit, const Sampler& sampler) const {
        const Daylight& day = _moment.daylight;
        const Surfaces& surfaces = _moment.surfaces;
        const Cloud& cloud = _moment.cloud;
        point += (1e-4F * surfaces.size() + 1e-5F * hit.distance) * hit.normal;
        const float height = 2 * sampler[Sampler::kHeight] - 1;
        const float around = kTwoPi * sampler[Sampler::kAzimuth];
        const float ring = std::sqrt(1 - square(height));
        const Vec3f onSphere(ring * std::cos(around), ring * std::sin(around), height);

        Colour irradiance = cloud.fireLights().irradiance(point, hit.normal, surfaces,
                                                          sampler[Sampler::kLamp], kFireShadowRays);
        const Vec3f toSun = (day.toSun + kSunRadius * onSphere).normalized();
        if (const float facing = hit.normal.dot(day.toSun);
            facing > 0 && !surfaces.occluded(point, toSun, Refractor::kEndless))
            irradiance +=
                facing *
                (surfaces.firstGlass(point + 1e-3F * surfaces.size() * toSun, toSun, Refractor::kEndless)
                     ? kGlassShadow
                     : 1) *
                cloud.transmittance(point, toSun, sampler[Sampler::kRefraction]) * day.sunlight;

        // Ambient occlusion, by an antithetic pair of rays.
        float skyVisibility = 0;
        for (const float sign : {1.0F, -1.0F})
            skyVisibility += surfaces.occluded(point, (1.001F * hit.normal + sign * onSphere).normalized(),
                                               surfaces.size())
                                 ? kReturnedBySurfaces / 2
                                 : 0.5F;
        skyVisibility *=
            kReturnedBySmoke +
            (1 - kReturnedBySmoke) *
                cloud.transmittance(point, (hit.normal + Vec3f(0, 0, 1.6F) + 0.5F * onSphere).normalized(),
                                    sampler[Sampler::kVolume]);
        const Colour bounced =
            kGroundBounce * (1 - hit.normal.z()) * std::max(day.toSun.z(), 0.0F) * day.sunlight;
        return hit.albedo * _moment.stains.tint(point, hit.normal) *
               (irradiance / float(kPi) +
                skyVisibility * ((0.7F + 0.3F * hit.normal.z()) * day.skylight + bounced));
    }

    /// Distant ground fades into the horizon.
    Colour hazed(const Colour& light, const Vec3f& direction, float distance) const {
        if (_moment.settings.backdrop != Backdrop::Sky)
            return light;
        const float haze = distance / (distance + kHazeDistance * _moment.surfaces.size());
        return light + haze * (_moment.daylight.sky(direction) - light);
    }

    Colour backdrop(const Vec3f& direction, const Eigen::Vector2f& st) const {
        if (_moment.settings.backdrop == Backdrop::Sky)
            return _gain * _moment.daylight.sky(direction);
        if (_moment.settings.backdrop == Backdrop::Plate)
            return _moment.plate.at(st);
        const Eigen::Array2f place = kGridSquares * (st.array() - 0.5F) * _size.array() / _size.y();
        const float pixelsFromLine = (place - place.round()).abs().minCoeff() * _size.y() / kGridSquares;
        return Colour::Constant(
            std::lerp(0.03F, 0.55F, std::clamp(pixelsFromLine - _size.y() / 700 + 0.5F, 0.0F, 1.0F)));
    }

    const Moment& _moment;
    Vec3f _eye, _forward, _right, _up;
    Eigen::Vector2f _size;
    float _focal;
    float _gain;
};

} // namespace

Picture tracePicture(const Moment& moment, const OrbitCamera& camera, int samples,
                     const std::stop_token& stop) {
    Picture picture{int(camera.size.x()), int(camera.size.y()), {}};
    picture.pixels.resize(std::size_t(picture.width) * picture.height);
    const RayTracer tracer(moment, camera);
    // Square tiles keep a thread's rays in the same voxels.
    tbb::parallel_for(
        tbb::blocked_range2d<int>(0, picture.height, 16, 0, picture.width, 16),
        [&](const auto& tile) {
            const FlushDenormals flush;
            for (int y = tile.rows().begin(); y < tile.rows().end() && !stop.stop_requested(); ++y)
                for (int x = tile.cols().begin(); x < tile.cols().end(); ++x)
                    picture.pixels[std::size_t(y) * picture.width + x] = tracer.pixel(x, y, samples);
        },
        tbb::simple_partitioner());
    return picture;
}

} // namespace brisance
