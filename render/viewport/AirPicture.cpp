#include "render/viewport/AirPicture.h"

#include "render/RenderOrigin.h"

namespace brisance {

std::size_t AirPicture::byteCount() const {
    return sizeof(Splat) * splats.size() + 4 * volume.voxels.size() +
           2 * sizeof(Vec3f) * shocks.points.size() + sizeof(Triangle) * shocks.triangles.size();
}

AirPicture pictureAir(const Frame& frame, const Scene& scene, AirLayers layers, bool withShocks,
                      double mostVoxels) {
    const Airborne air = airborneOf(frame, scene, layers, mostVoxels);
    AirPicture picture;
    picture.origin = renderOrigin(scene.domain);
    if (!air.volume.empty())
        picture.volume = lightVolume(
            air.blobs.empty() ? air.volume : splat(air.blobs, mostVoxels, air.volume), scene.render);
    else if (!air.blobs.empty())
        picture.splats = makeSplats(air.blobs, scene.render);
    if (withShocks)
        picture.shocks = findShocks(frame);
    return picture;
}

} // namespace brisance
