#include "render/flipbook/StillVolume.h"

#include "core/geometry/EdgeFade.h"
#include "render/camera/RenderOrigin.h"
#include "render/optics/Emission.h"
#include "render/optics/Soot.h"
#include "render/raytracer/air/Splatting.h"
#include "render/volume/Sealing.h"

namespace brisance {
namespace {

/// Tracers are soft, and are summed in no more voxels than this.
constexpr double kMostTracerVoxels = 2e6;
/// Smoke thins out over this share of the domain's shortest side, toward the sides that would cut it.
constexpr double kSideFadeShare = 0.1;

/// The blobs that the simple shading draws, with each voxel's temperature and dust read back from its
/// colours.
OpticalVolume opticalVolumeOfTracers(const Frame& frame, const Scene& scene, const VolumeLimits& limits,
                                     const Barriers& barriers) {
    std::vector<Blob> blobs = airborneOf(frame, scene, {}, 0, barriers).blobs;
    std::erase_if(blobs, [](const Blob& blob) { return blob.section == 0; });
    // Only its share of dust is wanted of a blob's albedo.
    const Colour smokeAlbedo = albedoOf(scene.fire.smokeColour);
    Box box;
    for (Blob& blob : blobs) {
        blob.albedo.setConstant((blob.albedo == smokeAlbedo).all() ? 0 : 1);
        for (const float reach : {-3 * blob.sigma, 3 * blob.sigma})
            box.extend((blob.position + Vec3f::Constant(reach)).cast<double>());
    }
    if (blobs.empty())
        return {};
    const Field3<Medium> medium =
        splat(blobs,
              std::min({kMostTracerVoxels, limits.mostVoxels, box.volume() / std::pow(limits.leastVoxel, 3)}),
              {}, barriers);
    const VoxelGrid& grid = medium.grid();
    std::vector<Vec3i> bricks;
    forEachIndex(Vec3i::Zero(), BrickSet::brickOf(grid.cells - Vec3i::Ones()),
                 [&](const Vec3i& brick) { bricks.push_back(brick); });
    const SimpleEmission emission(scene.fire);
    return makeOpticalVolume(grid.origin, grid.voxel, bricks, 1, [&](int index, OpticalBrick& brick) {
        brick.depth = brick.heat = brick.dust = OpticalBrick::Values::Zero();
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const Vec3i cell = BrickSet::kSide * bricks[index] + BrickSet::offsetOf(i);
            if (!grid.contains(cell) || medium[cell][kExtinction] <= 0)
                continue;
            const Medium& held = medium[cell];
            const float kelvin = emission.kelvinOf(held[kExtinction], held.segment<3>(kEmission));
            brick.depth[i] = float(grid.voxel) * held[kExtinction];
            brick.heat[i] = brick.depth[i] * kelvin / OpticalVolume::kKelvinPerHeat;
            brick.dust[i] = float(grid.voxel) * held[kScattering];
        }
    });
}

/// On a sprite, smoke that the domain has cut off would look as if the tile had.
void fadeTowardFreeSides(OpticalVolume& volume, const Scene& scene) {
    VoxelGrid grid = VoxelGrid::of(scene.domain);
    grid.origin -= renderOrigin(scene.domain);
    // None is left at the centres of the outermost voxels.
    const Vec3 inset = Vec3::Constant(grid.voxel / 2);
    const EdgeFade edgeFade{Box(grid.bounds().min() + inset, grid.bounds().max() - inset),
                            scene.domain.boundaries, kSideFadeShare * grid.bounds().sizes().minCoeff()};
    const auto fadeAt = [&](int brick, int place) {
        const Vec3i cell = BrickSet::kSide * volume.set[brick] + BrickSet::offsetOf(place);
        const Vec3 point = volume.origin + volume.voxel * (cell.cast<double>() + Vec3::Constant(0.5));
        return edgeFade(point);
    };
    tbb::parallel_for(0, volume.set.size(), [&](int b) {
        if (fadeAt(b, 0) == 1 && fadeAt(b, BrickSet::kVoxels - 1) == 1)
            return;
        OpticalBrick& brick = volume.bricks[b];
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const float fade = fadeAt(b, i);
            for (OpticalBrick::Values* field : {&brick.depth, &brick.heat, &brick.dust})
                (*field)[i] *= fade;
        }
    });
}

Box boundsOf(const OpticalVolume& volume) {
    return volume.empty()
               ? Box()
               : Box(volume.corner(), volume.corner() + volume.voxel * volume.extent().cast<double>());
}

} // namespace

StillVolume::StillVolume(const Frame& frame, const Scene& scene, const VolumeLimits& limits,
                         const Barriers& barriers)
    : look(scene.fire, scene.dust, true) {
    const Vec3 origin = renderOrigin(scene.domain);
    const bool scattering = scatters(scene.fire, frame.isRefined());
    if (!scattering)
        look.setFlame(
            [emission = SimpleEmission(scene.fire)](float kelvin) { return emission.radiance(kelvin); });

    if (const auto refined = frame.refined()) {
        optics = opticalVolumeOf(*refined, scene, {}, limits, barriers);
        motion = MotionField::of(*refined, boundsOf(optics), origin);
        refinedSpace = refined->set.size() * std::pow(BrickSet::kSide * refined->voxel, 3);
        hasRefinedVoxels = scattering && optics.voxel == refined->voxel;
    } else if (scattering || drawsSmokeAsVolume(scene)) {
        optics = opticalVolumeOf(frame, scene, {}, limits, barriers);
        motion = MotionField::ofGas(frame, boundsOf(optics), origin);
    } else {
        optics = sealed(opticalVolumeOfTracers(frame, scene, limits, barriers), barriers);
        motion = MotionField::ofParticles(frame, boundsOf(optics), origin);
        return;
    }
    // Trails may leave the domain, and are not cut.
    if (scene.fire.edgeFade == 0 && !scene.domain.grow && frame.contents().debris.puffs.empty())
        fadeTowardFreeSides(optics, scene);
}

} // namespace brisance
