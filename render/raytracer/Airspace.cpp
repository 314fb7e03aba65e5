#include "render/raytracer/Airspace.h"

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

} // namespace

AirDetail detailFor(const Scene& scene, const OrbitCamera& camera, const Transform& worldFromScene) {
    const bool isFinal = scene.render.quality == RenderQuality::Final;
    const Box domain(scene.domain.min, scene.domain.max);
    const double pixel = (worldFromScene * domain.center() - camera.eye()).norm() / camera.focalPixels() /
                         Placement(worldFromScene).size();
    return {std::clamp((isFinal ? kFinalVoxelsPerPixel : kPreviewVoxelsPerPixel) * camera.size.prod(),
                       kFewestVoxels, kMostVoxels),
            {(isFinal ? kFinalVoxelPixels : kPreviewVoxelPixels) * pixel},
            (isFinal ? kFinalLumpPixels : kPreviewLumpPixels) * pixel};
}

void Airspace::fill(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail,
                    const Lighting& lighting) {
    const bool moves = shutter.blurs() || lighting.hasPasses;
    const auto simpleCloud = [&](Airborne air, const FireLights& neighbour) {
        return Cloud(sealedMedium(std::move(air), detail.mostVoxels, barriers), lighting.lights,
                     lighting.surfaces, lighting.hasPasses, neighbour);
    };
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
        cloud = Cloud(volume, VolumeLook(scene.fire, scene.dust, layers.fire), lighting.lights,
                      scene.render.quality, lumps);
    } else {
        cloud = simpleCloud(
            refined ? Airborne{flashes, mediumOf(*refined, scene, layers, detail.mostVoxels, barriers)}
                    : airborneOf(frame, scene, layers, detail.mostVoxels, barriers),
            {});
        flashes.clear();
    }

    if (moves && !frame.isRefined())
        motion = scattering || drawsSmokeAsVolume(scene)
                     ? MotionField::ofGas(frame, cloud.bounds(), origin)
                     : MotionField::ofParticles(frame, cloud.bounds(), origin);
    cloud.setMotion(std::move(motion));

    Field3<Medium> medium = mistOf(frame, scene);
    // A flash alone would be summed in voxels nearly as wide as itself. An empty volume sets finer ones.
    if (medium.empty() && !flashes.empty())
        medium = Field3<Medium>(
            {flashes.front().position.cast<double>(), flashes.front().sigma / 4, Vec3i::Constant(2)},
            Medium::Zero());
    veil = simpleCloud({flashes, std::move(medium)}, cloud.fireLights());
}

void Airspace::addStains(const Frame& frame) {
    std::vector<Stain> near = frame.contents().stains;
    for (Stain& stain : near)
        stain.position = (stain.position.cast<double>() - origin).cast<float>();
    stains = StainMap(near, float(frame.layout().voxel), barriers);
}

void Airspace::gather(Gathered& gathered, const Segment& ray, float travelled, float random) const {
    const auto seconds = float(shutter.at(ray.time));
    if (veil.empty())
        return cloud.gather(gathered, ray.origin, ray.direction, ray.reach, travelled, random, seconds);

    // The cloud is thick and the veil thin, so the veil is parted at the cloud's mean depth.
    Gathered thick;
    cloud.gather(thick, ray.origin, ray.direction, ray.reach, travelled, random, seconds);
    const float middle =
        thick.transmittance < 0.999F
            ? std::clamp(thick.distanceMoment / (1 - thick.transmittance) - travelled, 0.0F, ray.reach)
            : 0;
    veil.gather(gathered, ray.origin, ray.direction, middle, travelled, random);
    gathered.add(thick);
    veil.gather(gathered, ray.pointAt(middle), ray.direction, ray.reach - middle, travelled + middle, random);
}

} // namespace brisance
