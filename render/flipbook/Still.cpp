#include "render/flipbook/Still.h"

#include "render/camera/RenderOrigin.h"
#include "render/flipbook/SixWay.h"
#include "render/flipbook/StillVolume.h"
#include "render/raytracer/Sampler.h"

namespace brisance {
namespace {

/// Rays along a tile's pixel, so that edges are smooth and a tile can be resampled from a still.
constexpr float kRaysPerPixel = 1.4F;
/// A still is at most this many tiles wide, in case the guess at a tile's pixel was far too small.
constexpr float kWidestStill = 2;
/// A rough still's voxels, and its pixels a side.
constexpr double kRoughVoxels = 2e5;
constexpr float kRoughPixels = 96;
/// The six lights are this bright, which keeps thin smoke within the range of half floats.
constexpr float kSixWayIrradiance = 16;
/// Thin fire and the flash hide little, but straight alpha can show only what it covers. So alpha is at least
/// 1 − exp(−this × their radiance).
constexpr float kGlowCover = 2;
/// Seen level, the ground would cut the effect off in a straight line. So it thins out over this share of a
/// tile above the ground, and over less as the view tilts, until the sine of the tilt is that.
constexpr float kGroundFadeShare = 0.04F;
constexpr float kGroundFadeTilt = 0.35F;

struct GroundFade {
    float floor;  ///< From renderOrigin, and −∞ if there is no ground.
    float height; ///< m

    float at(const Vec3f& point) const { return height > 0 ? smoothStep((point.z() - floor) / height) : 1; }
};

float coverOf(const Colour& glow) {
    return 1 - std::exp(-kGlowCover * std::max(0.0F, glow.maxCoeff()));
}

/// A flash's radiance along a line that passes its centre at that distance.
Colour flashRadiance(const Blob& flash, float squaredDistance) {
    const float variance = square(flash.sigma);
    return flash.glow / (2 * float(kPi) * variance) * std::exp(-squaredDistance / (2 * variance));
}

/// Around the flashes, as far as they are not faint, and the volume's bricks.
PlaneBox planeBoundsOf(const OpticalVolume& volume, const std::vector<Blob>& flashes,
                       const FlipbookView& view) {
    PlaneBox box;
    const auto add = [&](const Vec3f& centre, const PlanePoint& reach) {
        box.extend((view.project(centre) - reach).matrix());
        box.extend((view.project(centre) + reach).matrix());
    };
    const double side = BrickSet::kSide * volume.voxel;
    // Interpolation spreads a voxel into its neighbours.
    const PlanePoint brickReach =
        float(side / 2 + volume.voxel) * PlanePoint(view.right.lpNorm<1>(), view.up.lpNorm<1>());
    for (const Vec3i& brick : volume.set.all())
        add((volume.origin + side * (brick.cast<double>() + Vec3::Constant(0.5))).cast<float>(), brickReach);
    for (const Blob& flash : flashes) {
        const float peak = kGlowCover * flashRadiance(flash, 0).maxCoeff() / Still::kFaintAlpha;
        add(flash.position, PlanePoint::Constant(flash.sigma * std::sqrt(2 * std::log1p(2 * peak))));
    }
    return box;
}

void traceVolume(Raster<Texel::Values>& texels, const StillVolume& volume, const Lumps& lumps,
                 const Daylight& day, const FlipbookView& view, const GroundFade& ground,
                 const Barriers& barriers) {
    const VolumeLights lights{
        day.toSun, day.sunlight, [&](const Vec3f& toward) { return day.around(toward); }, {}, barriers};
    const VolumeLighting lighting = lightingOf(volume.optics, volume.look, lights, RenderQuality::Preview);
    ScatteringVolume lit(volume.optics, volume.look, lights, lighting, RenderQuality::Final, lumps);
    if (lit.bounds().isEmpty())
        return;
    addSixWayChannels(lit, volume.optics, lighting, volume.look, view, kSixWayIrradiance);

    const auto depth = float(lit.bounds().diagonal().norm());
    const float nearest = view.forward.dot(lit.bounds().center().cast<float>()) - depth / 2;
    texels.forEach([&](int x, int y, Texel::Values& texel) {
        const PlanePoint point = texels.centre(x, y);
        const Vec3f origin = point.x() * view.right + point.y() * view.up + nearest * view.forward;
        Gathered gathered;
        ScatteringVolume::Channels channels = ScatteringVolume::Channels::Zero();
        lit.gather(gathered, origin, view.forward, depth, 0, pixelNoise(x, y), &channels);
        const float alpha = 1 - gathered.transmittance;
        if (alpha <= 0)
            return;
        texel.segment<3>(Texel::kLight) = gathered.light;
        texel[Texel::kAlpha] = alpha;
        texel.segment<3>(Texel::kFire) = gathered.fire;
        texel[Texel::kGlow] = luminance(gathered.fire) + channels[kFirelightChannel];
        texel.segment<kSixWays>(Texel::kLit) = channels.head<kSixWays>() / kSixWayIrradiance;
        const Vec3f seen = origin + gathered.distanceMoment / alpha * view.forward;
        texel.segment<2>(Texel::kVelocity) = alpha * view.project(volume.motion.at(seen));
        texel[Texel::kAlpha] = std::max(alpha, coverOf(gathered.fire));
        texel *= ground.at(seen);
    });
}

/// Of a flash's light along a line through a point that is level with its centre, the share that comes from
/// its own side of the barriers.
float shareSeenFrom(const Blob& flash, const Vec3f& point, const Vec3f& way, const Barriers& barriers) {
    constexpr int stepsEachWay = 12;
    constexpr float sigmas = 3;
    const Vec3 centre = flash.position.cast<double>();
    if (!barriers.mayTouch(centre, (point - flash.position).norm() + sigmas * flash.sigma))
        return 1;
    float seen = 0;
    float total = 0;
    for (int step = -stepsEachWay; step <= stepsEachWay; ++step) {
        const float along = sigmas * float(step) / stepsEachWay;
        const float weight = std::exp(-square(along) / 2);
        total += weight;
        seen += barriers.separates(centre, (point + along * flash.sigma * way).cast<double>()) ? 0 : weight;
    }
    return seen / total;
}

void addFlash(Raster<Texel::Values>& texels, const Blob& flash, const FlipbookView& view,
              const GroundFade& ground, const Barriers& barriers) {
    texels.forEach([&](int x, int y, Texel::Values& texel) {
        const PlanePoint offset = texels.centre(x, y) - view.project(flash.position);
        const Vec3f point = flash.position + offset.x() * view.right + offset.y() * view.up;
        const float shown = ground.at(point);
        float& alpha = texel[Texel::kAlpha];
        // Half of it is taken to be in front of the smoke.
        const Colour light = (1 - alpha / 2) * shareSeenFrom(flash, point, view.forward, barriers) *
                             flashRadiance(flash, offset.square().sum());
        texel.segment<3>(Texel::kLight) += shown * light;
        texel.segment<3>(Texel::kFire) += shown * light;
        texel[Texel::kGlow] += shown * luminance(light);
        alpha += (1 - alpha) * shown * coverOf(light);
    });
}

void expose(Raster<Texel::Values>& texels, float gain) {
    texels.forEach([&](int, int, Texel::Values& texel) {
        texel.segment<3>(Texel::kLight) *= gain;
        texel.segment<3>(Texel::kFire) *= gain;
        texel[Texel::kGlow] *= gain;
    });
}

/// Only what is not faint, and a border in which that may tail off.
Still cropped(const Raster<Texel::Values>& texels) {
    constexpr int kBorder = 4;
    Eigen::AlignedBox2i seen;
    for (int y = 0; y < texels.height(); ++y)
        for (int x = 0; x < texels.width(); ++x)
            if (texels(x, y)[Texel::kAlpha] >= Still::kFaintAlpha)
                seen.extend(Eigen::Vector2i(x, y));
    if (seen.isEmpty())
        return {};
    const Eigen::Array2i first = seen.min().array() - kBorder;
    const Eigen::Array2i size = seen.sizes().array() + 1 + 2 * kBorder;
    const float pixel = texels.pixel();
    Still still{{texels.corner() + pixel * first.cast<float>(), pixel, size.x(), size.y()},
                {(texels.centre(seen.min().x(), seen.min().y()) - pixel).matrix(),
                 (texels.centre(seen.max().x(), seen.max().y()) + pixel).matrix()}};
    still.texels.forEach([&](int x, int y, Texel::Values& texel) {
        if (texels.covers(still.texels.centre(x, y)))
            texel = texels(first.x() + x, first.y() + y);
    });
    return still;
}

} // namespace

Still renderStill(const Frame& frame, const Scene& scene, const Daylight& day, const FlipbookView& view,
                  const StillDetail& detail, const Barriers& walls) {
    const Barriers barriers = walls.measuredFrom(renderOrigin(scene.domain));
    const bool rough = detail.tilePixel == 0;
    const StillVolume volume(
        frame, scene, {detail.leastVoxel, rough ? kRoughVoxels : VolumeLimits().mostVoxels, true}, barriers);
    const std::vector<Blob> flashes = flashesOf(frame, scene);
    const PlaneBox bounds = planeBoundsOf(volume.optics, flashes, view);
    if (bounds.isEmpty())
        return {};
    const float mostPixels =
        rough ? kRoughPixels : kWidestStill * kRaysPerPixel * detail.tilePixels.maxCoeff();
    auto texels = Raster<Texel::Values>::around(
        bounds, std::max(detail.tilePixel / kRaysPerPixel, bounds.sizes().maxCoeff() / mostPixels));

    Lumps lumps{0, Lumps::layersAt(frame.contents().time, frame.contents().particles.detonations),
                [&](const Vec3f& point) { return volume.motion.at(point); }};
    // They fade in as a voxel grows from one pixel to two.
    if (volume.hasRefinedVoxels && !rough)
        lumps.strength =
            float(scene.fire.detail * std::clamp(volume.optics.voxel / detail.tilePixel - 1, 0.0, 1.0));
    const float level = 1 - std::abs(view.forward.z()) / kGroundFadeTilt;
    const float tile = rough ? bounds.sizes().maxCoeff() : detail.tilePixel * detail.tilePixels.minCoeff();
    const GroundFade ground{float(scene.domain.floor() - renderOrigin(scene.domain).z()),
                            kGroundFadeShare * level * tile};
    if (!volume.optics.empty())
        traceVolume(texels, volume, lumps, day, view, ground, barriers);
    for (const Blob& flash : flashes)
        addFlash(texels, flash, view, ground, barriersAround(flash, barriers));
    expose(texels, float(std::exp2(scene.render.exposure)));
    Still still = cropped(texels);
    still.refinedSpace = volume.refinedSpace;
    return still;
}

} // namespace brisance
