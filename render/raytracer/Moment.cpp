#include "render/raytracer/Moment.h"

#include "core/cache/PlacedSurfaces.h"
#include "render/camera/RenderOrigin.h"
#include "render/contents/DebrisLooks.h"
#include "render/optics/Soot.h"
#include "render/raytracer/air/Mist.h"
#include "render/raytracer/air/Splatting.h"

namespace brisance {
namespace {

/// Under the simple shading, the voxels for each pixel, and their limits.
constexpr double kFinalVoxelsPerPixel = 12;
constexpr double kPreviewVoxelsPerPixel = 1;
constexpr double kFewestVoxels = 2e5;
constexpr double kMostVoxels = 3e7;
/// Under the scattering shading, a voxel is made at least this many pixels wide.
constexpr double kFinalVoxelPixels = 0.4;
constexpr double kPreviewVoxelPixels = 1.5;
/// Lumps are left out of voxels that are narrower than this many pixels.
constexpr double kFinalLumpPixels = 0.5;
constexpr double kPreviewLumpPixels = 3;
/// The lumps' strength, at a `fire.detail` of 1.
constexpr double kUsualLumps = 1;
/// A tumbling fragment's path through the exposure is this many straight steps.
constexpr int kExposureSteps = 4;

/// Bodies go on from the frame at their own velocity and spin.
std::vector<ShownShape> shapesAfter(const Stage& stage, const FrameContents& contents, double seconds) {
    FrameContents later{contents.index, contents.time + seconds, contents.bodies, {}, {}};
    for (FrameBody& body : later.bodies) {
        BodyState& state = body.state;
        state.pose.position += seconds * state.velocity;
        if (const double rate = state.spin.norm(); rate * seconds != 0)
            state.pose.rotation =
                Eigen::AngleAxisd(seconds * rate, state.spin / rate) * Quaternion(state.pose.rotation);
    }
    std::vector<ShownShape> shapes = arrangeObjects(stage.scene, stage.objectModels, later.time, &later);
    if (!contents.debris.clods.empty())
        shapes.push_back(clodShape(contents.debris, stage.scene.debrisLook, seconds));
    return shapes;
}

Shutter shutterOf(const Scene& scene, int frameIndex) {
    return Shutter::of(scene.time, frameIndex, scene.render.shutter);
}

ShapePoses posesOf(const Stage& stage, const FrameContents& contents, bool passes) {
    const Shutter shutter = shutterOf(stage.scene, contents.index);
    ShapePoses poses;
    const int steps = shutter.blurs() ? kExposureSteps : 0;
    for (int step = 0; step <= steps; ++step)
        poses.exposed.push_back(
            shapesAfter(stage, contents, steps > 0 ? shutter.at(double(step) / steps) : 0));
    if (passes)
        poses.next = shapesAfter(stage, contents, shutter.frame);
    return poses;
}

} // namespace

AirDetail detailFor(const Scene& scene, const OrbitCamera& camera) {
    const bool isFinal = scene.render.quality == RenderQuality::Final;
    const Box domain(scene.domain.min, scene.domain.max);
    const double pixel = (domain.center() - camera.eye()).norm() / camera.focalPixels();
    return {std::clamp((isFinal ? kFinalVoxelsPerPixel : kPreviewVoxelsPerPixel) * camera.size.prod(),
                       kFewestVoxels, kMostVoxels),
            {(isFinal ? kFinalVoxelPixels : kPreviewVoxelPixels) * pixel},
            (isFinal ? kFinalLumpPixels : kPreviewLumpPixels) * pixel};
}

Daylight daylightOf(const Scene& scene) {
    Daylight day(scene.render);
    if (!scene.domain.hasGround())
        day.removeGround();
    return day;
}

Moment::Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex)
    : Moment(scene, ShapePoses{{shapes}}, frameIndex, Shutter::of(scene.time, frameIndex, 0), false) {}

Moment::Moment(const Stage& stage, const FrameContents& contents, bool passes)
    : Moment(stage.scene, posesOf(stage, contents, passes), contents.index,
             shutterOf(stage.scene, contents.index), passes) {
    barriers = barriersOf(stage, contents).measuredFrom(origin);
}

Moment::Moment(const Scene& scene, const ShapePoses& poses, int frameIndex, const Shutter& exposure,
               bool passes)
    : origin(renderOrigin(scene.domain)), settings(scene.render), shutter(exposure), hasPasses(passes),
      view(scene), daylight(daylightOf(scene)), surfaces(poses, scene),
      plate(settings.backdrop == Backdrop::Plate
                ? Plate(settings.plate, scene.time.firstFrame + frameIndex, view, settings.plateSpace)
                : Plate()) {}

void Moment::addRefraction(const Scene& scene, const Frame& frame) {
    refractor =
        Refractor::of(frame, scene.domain.boundaries, settings.refraction, origin, settings.shock > 0);
    shocks = ShockFronts(frame, scene, shutter);
}

void Moment::addAir(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail) {
    const bool moves = shutter.blurs() || hasPasses;
    const bool scattering = scatters(scene.fire, frame.isRefined());
    std::vector<Blob> flashes = layers.fire ? flashesOf(frame, scene) : std::vector<Blob>();
    std::shared_ptr<const SparseVolume> refined = frame.refined();
    if (layers.fire)
        debris = {frame.contents().debris.origin, frame.contents().debris.sparks, {}, {}};
    debrisLook = scene.debrisLook;
    MotionField motion;
    Lumps lumps{0, Lumps::layersAt(frame.contents().time, frame.contents().particles.detonations),
                [&](const Vec3f& point) { return motion.at(point); }};
    if (refined && scattering)
        lumps.strength = float(kUsualLumps * scene.fire.detail *
                               std::clamp(refined->voxel / detail.leastLumpVoxel - 1, 0.0, 1.0));
    if (refined && (moves || lumps.strength > 0))
        motion = MotionField::of(*refined, refined->bounds().translated(-origin), origin);

    if (scattering) {
        const OpticalVolume volume =
            refined ? opticalVolumeOf(*refined, scene, layers, detail.scattering, barriers)
                    : opticalVolumeOf(frame, scene, layers, detail.scattering, barriers);
        refined.reset();
        cloud = Cloud(volume, VolumeLook(scene.fire, scene.dust, layers.fire),
                      volumeLightsOf(daylight, surfaces, barriers), settings.quality, lumps);
    } else {
        addCloud(refined ? Airborne{flashes, mediumOf(*refined, scene, layers, detail.mostVoxels, barriers)}
                         : airborneOf(frame, scene, layers, detail.mostVoxels, barriers),
                 detail.mostVoxels);
        flashes.clear();
    }

    if (moves && !frame.isRefined())
        motion = scattering || drawsSmokeAsVolume(scene)
                     ? MotionField::ofGas(frame, cloud.bounds(), origin)
                     : MotionField::ofParticles(frame, cloud.bounds(), origin);
    cloud.setMotion(std::move(motion));
    addVeil(scene, frame, flashes, detail.mostVoxels);
}

void Moment::addVeil(const Scene& scene, const Frame& frame, const std::vector<Blob>& flashes,
                     double mostVoxels) {
    Field3<Medium> medium = mistOf(frame, scene);
    // A flash alone would be summed in voxels nearly as wide as itself. An empty volume sets finer ones.
    if (medium.empty() && !flashes.empty())
        medium = Field3<Medium>(
            {flashes.front().position.cast<double>(), flashes.front().sigma / 4, Vec3i::Constant(2)},
            Medium::Zero());
    veil = Cloud(sealedMedium({flashes, std::move(medium)}, mostVoxels, barriers), daylight, surfaces,
                 hasPasses, cloud.fireLights(), barriers);
}

void Moment::addCloud(Airborne air, double mostVoxels) {
    cloud = Cloud(sealedMedium(std::move(air), mostVoxels, barriers), daylight, surfaces, hasPasses, {},
                  barriers);
}

void Moment::addStains(const Frame& frame) {
    std::vector<Stain> near = frame.contents().stains;
    for (Stain& stain : near)
        stain.position = (stain.position.cast<double>() - origin).cast<float>();
    stains = StainMap(near, float(frame.layout().voxel), barriers);
}

} // namespace brisance
