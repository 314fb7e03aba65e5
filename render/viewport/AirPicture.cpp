#include "render/viewport/AirPicture.h"

#include "render/camera/RenderOrigin.h"
#include "render/optics/Soot.h"
#include "render/raytracer/Moment.h"

namespace brisance {

namespace {

/// The scattering shading's bricks are sparse, so their box may have this many times the voxels at equal
/// cost.
constexpr double kSparseAllowance = 8;

} // namespace

std::size_t AirPicture::byteCount() const {
    return debris.byteCount() + stains.byteCount() + sizeof(Splat) * splats.size() +
           4 * volume.voxels.size() + 2 * sizeof(Vec3f) * shocks.points.size() +
           sizeof(Triangle) * shocks.triangles.size();
}

AirPicture pictureAir(const Frame& frame, const Scene& scene, AirLayers layers, bool withShocks,
                      double mostVoxels, const Barriers& walls) {
    AirPicture picture;
    picture.origin = renderOrigin(scene.domain);
    const Barriers barriers = walls.measuredFrom(picture.origin);
    picture.debris = pictureDebris(frame, scene, layers, barriers);
    if (layers.smoke)
        picture.stains = pictureStains(frame.contents().stains, frame.layout().voxel, barriers);
    if (withShocks)
        picture.shocks = findShocks(frame);
    const std::shared_ptr<const SparseVolume> refined = frame.refined();
    if (scatters(scene.fire, refined != nullptr)) {
        const VolumeLimits limits{0, kSparseAllowance * mostVoxels};
        picture.volume = lightVolume(refined ? opticalVolumeOf(*refined, scene, layers, limits, barriers)
                                             : opticalVolumeOf(frame, scene, layers, limits, barriers),
                                     VolumeLook(scene.fire, scene.dust, layers.fire), daylightOf(scene),
                                     scene.render.exposure, barriers);
        return picture;
    }
    Airborne air = refined ? Airborne{{}, mediumOf(*refined, scene, layers, mostVoxels, barriers)}
                           : airborneOf(frame, scene, layers, mostVoxels, barriers);
    if (!air.volume.empty())
        picture.volume =
            lightVolume(sealedMedium(std::move(air), mostVoxels, barriers), scene.render, barriers);
    else if (!air.blobs.empty())
        picture.splats = makeSplats(air.blobs, scene.render, barriers);
    return picture;
}

} // namespace brisance
