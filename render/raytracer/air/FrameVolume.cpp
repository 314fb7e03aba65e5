#include "render/raytracer/air/FrameVolume.h"

#include "core/particles/debris/PuffVolume.h"
#include "core/refine/detail/Smoke.h"
#include "render/camera/RenderOrigin.h"
#include "render/optics/Emission.h"
#include "render/optics/SootLook.h"
#include "render/raytracer/air/Splatting.h"
#include "render/volume/Sealing.h"
#include "render/volume/VolumeLook.h"

namespace brisance {
namespace {

/// Dust puffs are soft, and are summed in no more voxels than this.
constexpr double kMostPuffVoxels = 2e6;

int coarseningFor(const Box& bounds, double voxel, const VolumeLimits& limits) {
    int coarsening = 1;
    while (coarsening < BrickSet::kSide &&
           (voxel * coarsening < limits.leastVoxel ||
            bounds.volume() / std::pow(voxel * coarsening, 3) > limits.mostVoxels))
        coarsening *= 2;
    return coarsening;
}

/// Turns the gas's values into a voxel's optical ones.
class GasOptics {
public:
    GasOptics(const Scene& scene, AirLayers layers, double voxel)
        : _soot(scene, layers.fire || layers.smoke ? float(voxel) : 0), _hidesSmoke(!layers.smoke) {
        if (_hidesSmoke)
            _look = VolumeLook(scene.fire, scene.dust, true);
    }

    EIGEN_ALWAYS_INLINE void set(OpticalBrick& brick, int i, const Smoke::Sample& gas,
                                 float dustDepth) const {
        const float kelvin = _soot.kelvin(gas);
        float soot = _soot.depth(gas);
        if (_hidesSmoke)
            soot *= litShare(_look.emissionAt(kelvin)[3]);
        brick.depth[i] = soot + dustDepth;
        // Only soot is shown hotter than it is.
        brick.heat[i] = (soot * kelvin + dustDepth * gas.temperature) * (1 / OpticalVolume::kKelvinPerHeat);
        brick.dust[i] = dustDepth;
    }

private:
    SootLook _soot;
    bool _hidesSmoke;
    VolumeLook _look;
};

/// The bricks that some boxes touch.
class BrickCollector {
public:
    BrickCollector(const Vec3& origin, double voxel) : _origin(origin), _side(BrickSet::kSide * voxel) {}

    void add(const Box& box) {
        const auto brickAt = [&](const Vec3& point) -> Vec3i {
            return ((point - _origin) / _side).array().floor().cast<int>();
        };
        forEachIndex(brickAt(box.min()), brickAt(box.max()), [&](const Vec3i& brick) { add(brick); });
    }
    void add(const Vec3i& brick) { _bricks.try_emplace(spatialHashKey(brick), brick); }
    std::vector<Vec3i> bricks() const {
        std::vector<Vec3i> list;
        list.reserve(_bricks.size());
        for (const auto& entry : _bricks)
            list.push_back(entry.second);
        return list;
    }

private:
    Vec3 _origin;
    double _side;
    std::map<std::int64_t, Vec3i> _bricks;
};

/// Across a voxel, for each kg/m³.
float dustDepthOf(const Scene& scene, AirLayers layers, double voxel) {
    return layers.dust ? kDustArea * float(voxel * scaledDust(scene.dust, scene.fire).opacity) : 0;
}

Field3<Medium> dustField(const Frame& frame, const Scene& scene, double mostVoxels,
                         const Barriers& barriers) {
    return splat(airborneOf(frame, scene, {.fire = false, .smoke = false}, 0).blobs,
                 std::min(mostVoxels, kMostPuffVoxels), {}, barriers);
}

OpticalVolume unsealedVolumeOf(const SparseVolume& refined, const Scene& scene, AirLayers layers,
                               const VolumeLimits& limits) {
    if (refined.set.empty())
        return {};
    const GasOptics optics(scene, layers, refined.voxel);
    const float dustScale = dustDepthOf(scene, layers, refined.voxel);
    return makeOpticalVolume(refined.origin - renderOrigin(scene.domain), refined.voxel, refined.set.all(),
                             coarseningFor(refined.bounds(), refined.voxel, limits),
                             [&](int index, OpticalBrick& brick) {
                                 const VolumeBrick& gas = refined.bricks[index];
                                 for (int i = 0; i < BrickSet::kVoxels; ++i)
                                     optics.set(brick, i, {gas.smoke[i], gas.temperature[i], gas.flame[i]},
                                                dustScale * std::max(0.0F, gas.dust[i]));
                             });
}

} // namespace

OpticalVolume opticalVolumeOf(const SparseVolume& refined, const Scene& scene, AirLayers layers,
                              const VolumeLimits& limits, const Barriers& barriers) {
    return sealed(unsealedVolumeOf(refined, scene, layers, limits), barriers);
}

OpticalVolume opticalVolumeOf(const Frame& frame, const Scene& scene, AirLayers layers,
                              const VolumeLimits& limits, const Barriers& barriers) {
    const Vec3 origin = renderOrigin(scene.domain);
    const VoxelGrid coarse{frame.layout().origin - origin, frame.layout().voxel, frame.layout().cells};
    const Smoke smoke(frame, scene, origin, barriers);
    const Field3<Medium> dust =
        layers.dust ? dustField(frame, scene, limits.mostVoxels, barriers) : Field3<Medium>();
    const Box smokeBounds = smoke.cells().isEmpty()
                                ? Box()
                                : Box(coarse.centre(smoke.cells().min()), coarse.centre(smoke.cells().max()));
    const Box dustBounds = dust.empty() ? Box() : dust.grid().bounds();
    const DebrisFrame& debris = frame.contents().debris;
    Box all = smokeBounds.merged(dustBounds);
    for (const FramePuff& puff : debris.puffs)
        all.extend(debris.origin - origin + puff.position.cast<double>());
    if (all.isEmpty())
        return {};
    const double finest = coarse.voxel / (scene.turbulence.detail > 0 ? scene.turbulence.resolution : 2);
    const double voxel =
        limits.anySize ? std::max({finest, limits.leastVoxel, std::cbrt(all.volume() / limits.mostVoxels)})
                       : finest * coarseningFor(all, finest, limits);

    BrickCollector collector(coarse.origin, voxel);
    const auto addVoxel = [&](const VoxelGrid& grid, const Vec3i& cell, double reach) {
        const Vec3 half = Vec3::Constant(reach * grid.voxel);
        collector.add(Box(grid.centre(cell) - half, grid.centre(cell) + half));
    };
    forEachIndex(smoke.cells().min(), smoke.cells().max(), [&](const Vec3i& cell) {
        if (smoke.mayBeIn(cell))
            addVoxel(coarse, cell, 0.49);
    });
    if (!dust.empty())
        forEachIndex(Vec3i::Zero(), dust.grid().cells - Vec3i::Ones(), [&](const Vec3i& cell) {
            if (dust[cell][kExtinction] * voxel > 1e-5)
                addVoxel(dust.grid(), cell, 1);
        });

    const PuffVolume trails(debris, frame.layout().origin, voxel, scene.domain.floor(), barriers);
    for (const Vec3i& brick : trails.bricks().all())
        collector.add(brick);

    const std::vector<Vec3i> bricks = collector.bricks();
    const float trailDust = dustDepthOf(scene, layers, voxel);
    const GasOptics optics(scene, layers, voxel);
    const auto stillTemperature = float(scene.air.temperature);
    const auto fill = [&](int index, OpticalBrick& brick) {
        const auto pointAt = [&](int i) -> Vec3 {
            const Vec3i cell = BrickSet::kSide * bricks[index] + BrickSet::offsetOf(i);
            return coarse.origin + voxel * (cell.cast<double>() + Vec3::Constant(0.5));
        };
        // For each voxel along each axis: its middle, and the bake's voxel that holds it.
        std::array<Vec3f, BrickSet::kSide> middles;
        std::array<Vec3i, BrickSet::kSide> holders;
        for (int along = 0; along < BrickSet::kSide; ++along) {
            const Vec3 point = pointAt(BrickSet::placeOf(Vec3i::Constant(along)));
            middles[along] = point.cast<float>();
            holders[along] = ((point - coarse.origin) / coarse.voxel).array().floor().cast<int>();
        }
        VolumeBrick gas;
        clearBrick(gas, stillTemperature);
        smoke.forEachSample(
            BrickSet::kVoxels,
            [&](int i) -> std::optional<Vec3f> {
                const Vec3i at = BrickSet::offsetOf(i);
                const Vec3i own(holders[at.x()].x(), holders[at.y()].y(), holders[at.z()].z());
                if (!smoke.cells().contains(own) || !smoke.mayBeIn(own))
                    return {};
                return Vec3f(middles[at.x()].x(), middles[at.y()].y(), middles[at.z()].z());
            },
            [&](int i, const Smoke::Sample& sample) {
                std::tie(gas.smoke[i], gas.temperature[i], gas.flame[i]) =
                    std::tie(sample.density, sample.temperature, sample.flame);
            });
        trails.addTo(gas, bricks[index], stillTemperature);
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const bool dusty = !dust.empty() && dustBounds.contains(pointAt(i));
            const float lifted =
                dusty ? barriers.sample(dust, pointAt(i).cast<float>()).value_or(Medium::Zero())[kExtinction]
                      : 0;
            optics.set(brick, i, {gas.smoke[i], gas.temperature[i], gas.flame[i]},
                       float(voxel) * lifted + trailDust * gas.dust[i]);
        }
    };
    return sealed(makeOpticalVolume(coarse.origin, voxel, bricks, 1, fill), barriers);
}

Field3<Medium> mediumOf(const SparseVolume& refined, const Scene& scene, AirLayers layers, double mostVoxels,
                        const Barriers& barriers) {
    OpticalVolume volume = unsealedVolumeOf(refined, scene, layers, {0, mostVoxels});
    // A voxel that was made of several may hold gas from both sides of a wall that passes through it.
    if (constexpr Barriers::Filter ownWidth{0.5}; volume.voxel > refined.voxel)
        volume = sealed(std::move(volume), barriers, ownWidth);
    if (volume.empty())
        return {};
    Field3<Medium> field({volume.corner(), volume.voxel, volume.extent()}, Medium::Zero());
    const Colour smokeAlbedo = albedoOf(scene.fire.smokeColour);
    const Colour dustAlbedo = albedoOf(scene.dust.colour);
    const SimpleEmission emission(scene.fire);
    tbb::parallel_for(0, volume.set.size(), [&](int b) {
        const OpticalBrick& brick = volume.bricks[b];
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            if (brick.depth[i] <= 0)
                continue;
            Medium& medium =
                field[BrickSet::kSide * volume.set[b] + BrickSet::offsetOf(i) - volume.firstVoxel()];
            const float kelvin = OpticalVolume::kKelvinPerHeat * brick.heat[i] / brick.depth[i];
            medium << emission.of(layers.fire ? brick.depth[i] : 0, kelvin), brick.depth[i],
                (brick.depth[i] - brick.dust[i]) * smokeAlbedo + brick.dust[i] * dustAlbedo, 0;
            medium /= float(volume.voxel);
        }
    });
    return field;
}

} // namespace brisance
