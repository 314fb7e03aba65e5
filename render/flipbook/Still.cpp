#include "render/flipbook/Still.h"

#include "render/flipbook/FlipbookSettings.h"
#include "render/flipbook/SixWay.h"
#include "render/flipbook/StillVolume.h"
#include "render/raytracer/Sampler.h"

namespace brisance {
namespace {

/// A voxel is made at least this many of a tile's pixels wide. A refined one can only be doubled, so it may
/// start finer.
constexpr double kLeastBakedVoxel = 1.5;
constexpr double kLeastRefinedVoxel = 1;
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
                 const Daylight& day, const FlipbookView& view) {
    const VolumeLights lights{
        day.toSun, day.sunlight, [&](const Vec3f& toward) { return day.around(toward); }, {}};
    const VolumeLighting lighting = lightingOf(volume.optics, volume.look, lights, RenderQuality::Preview);
    ScatteringVolume lit(volume.optics, volume.look, lights, lighting, RenderQuality::Final, lumps);
    if (lit.bounds().isEmpty())
        return;
    addSixWayChannels(lit, volume.optics, lighting.lattice, volume.look, view, kSixWayIrradiance);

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
        texel.segment<kSixWays>(Texel::kLit) = channels.head<kSixWays>() / kSixWayIrradiance;
        texel.segment<2>(Texel::kVelocity) =
            alpha * view.project(volume.motion.at(origin + gathered.distanceMoment / alpha * view.forward));
    });
}

/// Adds the flashes, the exposure, and the alpha that the fire needs.
void addGlow(Raster<Texel::Values>& texels, const std::vector<Blob>& flashes, const FlipbookView& view,
             float gain) {
    texels.forEach([&](int x, int y, Texel::Values& texel) {
        float& alpha = texel[Texel::kAlpha];
        // Half of a flash is taken to be in front of the smoke.
        Colour flashed = Colour::Zero();
        for (const Blob& flash : flashes)
            flashed +=
                (1 - alpha / 2) *
                flashRadiance(flash, (texels.centre(x, y) - view.project(flash.position)).square().sum());
        for (const int part : {Texel::kLight, Texel::kFire})
            texel.segment<3>(part) = gain * (texel.segment<3>(part) + flashed);
        if (const float glow = texel.segment<3>(Texel::kFire).maxCoeff(); glow > 0)
            alpha = std::max(alpha, 1 - std::exp(-kGlowCover * glow));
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
                  const StillDetail& detail) {
    const bool rough = detail.tilePixel == 0;
    const double leastVoxel = detail.tilePixel * (frame.isRefined() ? kLeastRefinedVoxel : kLeastBakedVoxel);
    const StillVolume volume(frame, scene,
                             {leastVoxel, rough ? kRoughVoxels : VolumeLimits().mostVoxels, true});
    const std::vector<Blob> flashes = flashesOf(frame, scene);
    const PlaneBox bounds = planeBoundsOf(volume.optics, flashes, view);
    if (bounds.isEmpty())
        return {};
    const float mostPixels = rough ? kRoughPixels : kWidestStill * kRaysPerPixel * detail.tilePixels;
    auto texels = Raster<Texel::Values>::around(
        bounds, std::max(detail.tilePixel / kRaysPerPixel, bounds.sizes().maxCoeff() / mostPixels));

    Lumps lumps{0, Lumps::layersAt(frame.contents().time, frame.contents().particles.detonations),
                [&](const Vec3f& point) { return volume.motion.at(point); }};
    // They fade in as a voxel grows from one pixel to two.
    if (volume.hasRefinedVoxels && !rough)
        lumps.strength =
            float(scene.fire.detail * std::clamp(volume.optics.voxel / detail.tilePixel - 1, 0.0, 1.0));
    if (!volume.optics.empty())
        traceVolume(texels, volume, lumps, day, view);
    addGlow(texels, flashes, view, float(std::exp2(scene.render.exposure)));
    return cropped(texels);
}

} // namespace brisance
