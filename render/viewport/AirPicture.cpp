#include "render/viewport/AirPicture.h"

#include "render/RenderOrigin.h"
#include "render/Soot.h"
#include "render/raytracer/Moment.h"

namespace brisance {

namespace {

/// The scattering shading's bricks are sparse, so their box may have this many times the voxels at equal
/// cost.
constexpr double kSparseAllowance = 8;

} // namespace

std::size_t AirPicture::byteCount() const {
    return debris.byteCount() + sizeof(Splat) * splats.size() + 4 * volume.voxels.size() +
           2 * sizeof(Vec3f) * shocks.points.size() + sizeof(Triangle) * shocks.triangles.size();
}

AirPicture pictureAir(const Frame& frame, const Scene& scene, AirLayers layers, bool withShocks,
                      double mostVoxels) {
    AirPicture picture;
    picture.origin = renderOrigin(scene.domain);
    picture.debris = pictureDebris(frame, scene, layers);
    if (withShocks)
        picture.shocks = findShocks(frame);
    const std::shared_ptr<const SparseVolume> refined = frame.refined();
    if (scatters(scene.fire, refined != nullptr)) {
        const VolumeLimits limits{0, kSparseAllowance * mostVoxels};
        picture.volume = lightVolume(refined ? opticalVolumeOf(*refined, scene, layers, limits)
                                             : opticalVolumeOf(frame, scene, layers, limits),
                                     VolumeLook(scene.fire, scene.dust, layers.fire), daylightOf(scene),
                                     scene.render.exposure);
        return picture;
    }
    const Airborne air = refined ? Airborne{{}, mediumOf(*refined, scene, layers, mostVoxels)}
                                 : airborneOf(frame, scene, layers, mostVoxels);
    if (!air.volume.empty())
        picture.volume = lightVolume(
            air.blobs.empty() ? air.volume : splat(air.blobs, mostVoxels, air.volume), scene.render);
    else if (!air.blobs.empty())
        picture.splats = makeSplats(air.blobs, scene.render);
    return picture;
}

} // namespace brisance
