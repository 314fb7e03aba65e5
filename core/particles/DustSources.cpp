#include "core/particles/DustSources.h"

#include "core/support/Random.h"

namespace brisance {
namespace {

/// The scene's rate is the one for a wind this much over the threshold, in m/s.
constexpr double kRatedWind = 100;
// A puff's eddy, tuned by eye so that dust rolls up behind a shock.
/// Its speed is this share of the wind's, times a random factor from kLeastEddyFactor to 1 more.
constexpr double kEddyShare = 0.15;
constexpr double kLeastEddyFactor = 0.2;
/// Its direction is the normal, plus a random vector in a cube this wide.
constexpr double kEddyScatter = 0.8;
/// The same for the direction in which a crack's dust leaves it.
constexpr double kCrackScatter = 0.6;
/// A crack's dust starts from this many voxels out to that many more, clear of the surface.
constexpr double kLeastCrackOffset = 0.05;
constexpr double kCrackOffsetRange = 0.3;
/// Bounds the cost of one huge crack.
constexpr double kMostPuffsPerCrack = 1e3;

DustPuff liftedPuff(const DustPhysics& dust, const Vec3& position, const Vec3& normal, double wind,
                    Random& random) {
    const Vec3 eddy = kEddyShare * wind * (random.uniform() + kLeastEddyFactor) *
                      (normal + kEddyScatter * (random.inUnitCube() - Vec3::Constant(0.5)));
    const double rise = dust.loft * (random.exponential() + 0.01);
    const double diameter =
        std::clamp(dust.grainSize * std::pow(dust.grainSpread, random.normal()), 1e-8, 0.1);
    return {toQuad(position), toQuad(eddy), toQuad(eddy), float(eddy.norm() / rise), float(diameter)};
}

} // namespace

DustSources::DustSources(const PhysicalStage& stage, const Solids& solids) : _stage(stage) {
    if (stage.scene.dust.rate > 0)
        _sites = surfaceSites(stage, solids, stage.scene.dust.ground,
                              [](const Object& object) { return object.dusty && !object.comesApart(); });
}

double DustSources::puffMass() const {
    const DustPhysics& dust = _stage.scene.dust;
    return (dust.rate > 0 ? dust.rate : 1) * _stage.grid.cellVolume() / (kRatedWind * dust.puffs);
}

void DustSources::release(ParticleState& state, const std::vector<CrackDust>& made,
                          const Obstacles& obstacles, std::int64_t step) const {
    constexpr double puffingWind = 30; // m/s
    const VoxelGrid& grid = _stage.grid;
    for (std::size_t i = 0; i < made.size(); ++i) {
        const CrackDust& source = made[i];
        Random random(~step, i);
        for (int count = int(std::min(source.mass / puffMass(), kMostPuffsPerCrack) + random.uniform());
             count > 0 && state.nextDustId < kMostPuffs; --count) {
            Vec3 direction =
                (source.outward + kCrackScatter * (random.inUnitCube() - Vec3::Constant(0.5))).normalized();
            const double out = (kLeastCrackOffset + kCrackOffsetRange * random.uniform()) * grid.voxel;
            direction *= obstacles.contain(source.position + out * direction) ? -1 : 1;
            const Vec3 birthplace = source.position + out * direction;
            if (!grid.bounds().contains(birthplace) || obstacles.contain(birthplace) ||
                obstacles.hasWallBetween(source.position, birthplace))
                continue;
            DustPuff& puff = state.dust.emplace_back(liftedPuff(
                _stage.scene.dust, grid.gridFromWorld(birthplace), direction, puffingWind, random));
            puff.velocity += toQuad(source.velocity);
            puff.id = state.nextDustId++;
        }
    }
}

void DustSources::lift(ParticleState& state, const GasGrid& gas, const Solids& solids,
                       const Obstacles& obstacles, std::int64_t step, double dt) const {
    const VoxelGrid& grid = _stage.grid;
    const DustPhysics& dust = _stage.scene.dust;
    for (std::size_t i = step % kVisitEvery; i < _sites.size(); i += kVisitEvery) {
        const SurfaceSample patch = _sites[i].inWorld(solids);
        const auto& [point, normal, area] = patch;
        const std::optional<Vec3i> cell = gasInFrontOf(patch, solids.walls());
        if (!cell)
            continue;
        const Vec3 relativeVelocity =
            GasState::of(gas.at(*cell)).velocity - _sites[i].carrier(solids).velocityAt(point);
        const double wind = (relativeVelocity - relativeVelocity.dot(normal) * normal).norm();
        if (wind <= dust.threshold)
            continue;

        Random random(step, i);
        const double lifted = dust.rate * (wind - dust.threshold) / kRatedWind * area * kVisitEvery * dt;
        const Vec3 above = pointAbove(patch, grid.voxel);
        for (int count = int(lifted / puffMass() + random.uniform());
             count > 0 && state.nextDustId < kMostPuffs; --count) {
            const Vec3 jitter = std::sqrt(area) * (random.inUnitCube() - Vec3::Constant(0.5));
            const Vec3 birthplace = above + jitter - jitter.dot(normal) * normal;
            if (!grid.bounds().contains(birthplace) || obstacles.contain(birthplace) ||
                isWalledOff(birthplace, *cell, solids))
                continue;
            state.dust.push_back(liftedPuff(dust, grid.gridFromWorld(birthplace), normal, wind, random));
            state.dust.back().id = state.nextDustId++;
        }
    }
}

} // namespace brisance
