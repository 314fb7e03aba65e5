#include "render/contents/Airborne.h"

#include "core/refine/detail/Smoke.h"
#include "render/camera/RenderOrigin.h"
#include "render/optics/Emission.h"
#include "render/optics/SootLook.h"

namespace brisance {
namespace {

/// Without its fire a puff is dark. Without its smoke it is only as thick as it is bright.
void keepLayers(AirLayers layers, float& extinction, Colour& radiance) {
    if (!layers.smoke)
        extinction *= litShare(luminance(radiance));
    if (!layers.fire)
        radiance.setZero();
}

Field3<Medium> smokeVolume(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels,
                           const Barriers& barriers) {
    const Vec3 origin = renderOrigin(scene.domain);
    const Smoke smoke(frame, scene, origin, barriers);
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

    const SootLook soot(scene);
    const SimpleEmission emission(scene.fire);
    const Colour albedo = albedoOf(scene.fire.smokeColour);
    const double inCoarse = volume.grid().voxel / coarse.voxel;
    const auto pointIn = [&](const Vec3i& cell) -> std::optional<Vec3f> {
        const Vec3i own =
            smoke.cells().min() + (inCoarse * (cell.cast<double>().array() + 0.5)).cast<int>().matrix();
        if (!smoke.mayBeIn(own.cwiseMin(smoke.cells().max())))
            return {};
        return volume.grid().centre(cell).cast<float>();
    };
    const auto fill = [&](Medium& medium, const Smoke::Sample& gas) {
        float extinction = soot.depth(gas);
        if (extinction == 0)
            return;
        Colour radiance = emission.radiance(soot.kelvin(gas));
        keepLayers(layers, extinction, radiance);
        medium << extinction * radiance, extinction, extinction * albedo, 0;
    };
    const Vec3i cells = volume.grid().cells;
    tbb::parallel_for(0, cells.y() * cells.z(), [&](int row) {
        const int y = row % cells.y();
        const int z = row / cells.y();
        smoke.forEachSample(
            cells.x(),
            [&](int x) {
                return pointIn({x, y, z});
            },
            [&](int x, const Smoke::Sample& gas) {
                fill(volume[{x, y, z}], gas);
            });
    });
    return volume;
}

void moveToRenderOrigin(std::vector<Blob>& blobs, const Scene& scene) {
    const Vec3 origin = renderOrigin(scene.domain);
    for (Blob& blob : blobs)
        blob.position = (blob.position.cast<double>() - origin).cast<float>();
}

} // namespace

bool drawsSmokeAsVolume(const Scene& scene) {
    return scene.fire.style == FireStyle::Volume ||
           (scene.fire.style == FireStyle::Automatic && scene.hasFuel());
}

std::vector<Blob> flashesOf(const Frame& frame, const Scene& scene) {
    std::vector<Blob> blobs;
    addFlashBlobs(blobs, frame, scene.fire);
    moveToRenderOrigin(blobs, scene);
    return blobs;
}

Airborne airborneOf(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels,
                    const Barriers& barriers) {
    const Fire& fire = scene.fire;
    const bool asVolume = drawsSmokeAsVolume(scene);
    Airborne air;
    if ((layers.fire || layers.smoke) && asVolume)
        air.volume = smokeVolume(frame, scene, layers, mostVoxels, barriers);
    else if (layers.fire || layers.smoke)
        addTracerBlobs(air.blobs, frame, scene, barriers.measuredFrom(Vec3::Zero()));
    if (layers.fire || layers.smoke)
        addTrailBlobs(air.blobs, frame, scene);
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
        addDustBlobs(air.blobs, frame, scaledDust(scene.dust, fire));
    moveToRenderOrigin(air.blobs, scene);
    return air;
}

} // namespace brisance
