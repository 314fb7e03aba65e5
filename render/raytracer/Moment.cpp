#include "render/raytracer/Moment.h"

#include "core/cache/PlacedSurfaces.h"
#include "render/camera/RenderOrigin.h"
#include "render/contents/EffectShapes.h"
#include "render/raytracer/air/Splatting.h"

namespace brisance {
namespace {

/// A tumbling fragment's path through the exposure is this many straight steps.
constexpr int kExposureSteps = 4;

} // namespace

ShapePoses posesOf(const Stage& stage, const FrameContents& contents, bool passes) {
    const Shutter shutter = Shutter::of(ShotTiming(stage.scene), contents.index, stage.scene.render.shutter);
    ShapePoses poses;
    // All bakes of a shot need as many, whether or not they have begun.
    const int steps = stage.scene.render.shutter > 0 ? kExposureSteps : 0;
    for (int step = 0; step <= steps; ++step)
        poses.exposed.push_back(
            shapesAfter(stage, contents, steps > 0 ? shutter.at(double(step) / steps) : 0));
    if (passes)
        poses.next = shapesAfter(stage, contents, shutter.frame);
    return poses;
}

Daylight daylightOf(const Scene& scene) {
    Daylight day(scene.render);
    if (!scene.domain.hasGround())
        day.removeGround();
    return day;
}

Moment::Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex)
    : Moment(scene, ShapePoses{{shapes}}, frameIndex, 0, false) {}

Moment::Moment(const Stage& stage, const FrameContents& contents, bool passes)
    : Moment(stage.scene, posesOf(stage, contents, passes), contents.index, stage.scene.render.shutter,
             passes) {
    barriers = barriersOf(stage, contents).measuredFrom(origin);
}

Moment::Moment(const Scene& scene, const ShapePoses& poses, int frameIndex, double exposure, bool passes)
    : Airspace{renderOrigin(scene.domain), Shutter::of(ShotTiming(scene), frameIndex, exposure)},
      settings(scene.render), hasPasses(passes), view(scene), daylight(daylightOf(scene)),
      surfaces(poses, scene),
      plate(settings.backdrop == Backdrop::Plate
                ? Plate(settings.plate, scene.time.firstFrame + frameIndex, view, settings.plateSpace)
                : Plate()) {}

void Moment::addRefraction(const Scene& scene, const Frame& frame) {
    refractor =
        Refractor::of(frame, scene.domain.boundaries, settings.refraction, origin, settings.shock > 0);
    shocks = ShockFronts(frame, scene, shutter);
}

void Moment::addAir(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail) {
    fill(scene, frame, layers, detail, {volumeLightsOf(daylight, surfaces, barriers), surfaces, hasPasses});
}

void Moment::addCloud(Airborne air, double mostVoxels) {
    cloud = Cloud(sealedMedium(std::move(air), mostVoxels, barriers), daylight, surfaces, hasPasses, {},
                  barriers);
}

} // namespace brisance
