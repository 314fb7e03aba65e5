#include "render/raytracer/Moment.h"

#include "render/RenderOrigin.h"
#include "render/raytracer/Splatting.h"

namespace brisance {

Moment::Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex)
    : origin(renderOrigin(scene.domain)), settings(scene.render), daylight(settings), surfaces(shapes, scene),
      plate(settings.backdrop == Backdrop::Plate ? Plate(settings.plate, scene.time.firstFrame + frameIndex)
                                                 : Plate()) {}

void Moment::addRefraction(const Scene& scene, const Frame& frame) {
    refractor = Refractor::of(frame, scene.domain.boundaries, settings.refraction, origin);
}

void Moment::addCloud(const Airborne& air, double mostVoxels) {
    cloud = air.blobs.empty() ? Cloud(air.volume, daylight, surfaces)
                              : Cloud(splat(air.blobs, mostVoxels, air.volume), daylight, surfaces);
}

void Moment::addStains(const Frame& frame) {
    std::vector<Stain> near = frame.contents().stains;
    for (Stain& stain : near)
        stain.position = (stain.position.cast<double>() - origin).cast<float>();
    stains = StainMap(near, float(frame.layout().voxel));
}

} // namespace brisance
