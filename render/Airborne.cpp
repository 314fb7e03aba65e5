#include "render/Airborne.h"

#include "core/smoke/Smoke.h"
#include "render/RenderOrigin.h"

namespace brisance {
namespace {

/// What a kilogram of smoke shades at an opacity of 1, in m².
constexpr float kSmokeArea = 14;
/// A flame holds soot that it will burn again: this much extinction a metre, for each MW/m³.
constexpr float kFlameSoot = 0.25F;
/// Flames are sheets far thinner than a voxel, and hotter than its mean. Where this much burns, in MW/m³, the
/// gas is shown half way to their temperature.
constexpr float kHalfAflame = 5;
constexpr float kFlameTemperature = 2100;

/// With the smoke hidden, fire of this luminance keeps all its soot.
constexpr float kFullyLit = 0.05F;

/// Without its fire a puff is dark. Without its smoke it is only as thick as it is bright.
void keepLayers(AirLayers layers, float& extinction, Colour& radiance) {
    if (!layers.smoke)
        extinction *= std::min(1.0F, luminance(radiance) / kFullyLit);
    if (!layers.fire)
        radiance.setZero();
}

Field3<Medium> smokeVolume(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels) {
    const Vec3 origin = renderOrigin(scene.domain);
    const Smoke smoke(frame, scene, origin);
    if (smoke.cells().isEmpty())
        return {};
    const VoxelGrid coarse{frame.layout().origin - origin, frame.layout().voxel, frame.layout().cells};
    const Box box(coarse.worldFromGrid(smoke.cells().min().cast<double>() - Vec3::Constant(0.5)),
                  coarse.worldFromGrid(smoke.cells().max().cast<double>() + Vec3::Constant(0.5)));
    // Finer than the bake even with no detail, since brightness changes far faster than temperature does.
    const int fineness = scene.turbulence.detail > 0 ? scene.turbulence.resolution : 2;
    Field3<Medium> volume(
        gridOver(box, std::max(coarse.voxel / fineness, std::cbrt(box.volume() / mostVoxels))),
        Medium::Zero());

    const Fire& fire = scene.fire;
    const bool remapped = !scene.hasFuel();
    const Colour albedo = albedoOf(fire.smokeColour);
    const auto brightness = float(std::exp2(fire.exposure));
    volume.forEach([&](const Vec3i& cell, Medium& medium) {
        const Vec3 point = volume.grid().centre(cell);
        if (!smoke.mayBeIn(coarse.cellAt(point).cwiseMax(smoke.cells().min()).cwiseMin(smoke.cells().max())))
            return;
        const Smoke::Sample gas = smoke.at(point.cast<float>());
        float extinction =
            float(fire.opacity) *
            (kSmokeArea * std::max(0.0F, gas.density - Smoke::kLeastDensity) + kFlameSoot * gas.flame);
        const float aflame = gas.temperature + std::max(0.0F, kFlameTemperature - gas.temperature) *
                                                   gas.flame / (gas.flame + kHalfAflame);
        Colour radiance =
            brightness * fireRadiance(remapped ? remappedTemperature(fire, gas.temperature) : aflame);
        keepLayers(layers, extinction, radiance);
        medium << extinction * radiance, extinction, extinction * albedo, 0;
    });
    return volume;
}

} // namespace

Airborne airborneOf(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels) {
    const Fire& fire = scene.fire;
    const bool asVolume =
        fire.style == FireStyle::Volume || (fire.style == FireStyle::Automatic && scene.hasFuel());
    Airborne air;
    if ((layers.fire || layers.smoke) && asVolume)
        air.volume = smokeVolume(frame, scene, layers, mostVoxels);
    else if (layers.fire || layers.smoke)
        addTracerBlobs(air.blobs, frame, scene);
    for (std::size_t i = 0; i < air.blobs.size() && !(layers.fire && layers.smoke); ++i) {
        Blob& blob = air.blobs[i];
        Colour radiance = blob.glow / std::max(blob.section, 1e-20F);
        keepLayers(layers, blob.section, radiance);
        blob.glow = blob.section * radiance;
    }
    std::erase_if(air.blobs, [](const Blob& blob) { return blob.section == 0; });
    if (layers.fire)
        addFlashBlobs(air.blobs, frame, fire);
    if (layers.dust)
        addDustBlobs(air.blobs, frame, scene.dust);
    for (Blob& blob : air.blobs)
        blob.position = (blob.position.cast<double>() - renderOrigin(scene.domain)).cast<float>();
    return air;
}

} // namespace brisance
