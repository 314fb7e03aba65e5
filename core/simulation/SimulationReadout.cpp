// What can be asked of a simulation between steps.

#include "core/simulation/Simulation.h"

#include "core/particles/debris/Flight.h"
#include "core/particles/debris/Puffs.h"
#include "core/simulation/GrowingDomain.h"
#include "core/simulation/StateFields.h"

namespace brisance {

std::uint64_t Simulation::stateHash() const {
    return hashFields(hashGas(_now.gas), _now.particles, _now.debris.projectiles, _now.debris.puffs,
                      _solids.states(), _solids.breakage().pieces());
}

ParticleFrame Simulation::particles() const {
    ParticleFrame frame = _particles.describe(_now.particles, _now.gas);
    frame.detonations = _charges.detonations(_now.fired);
    return frame;
}

DebrisFrame Simulation::debris() const {
    const DebrisSurroundings around(_stage.scene, _now.gas, _solids);
    return describeDebris(_now.debris, _stage.scene, &around);
}

std::vector<std::string> Simulation::warnings() const {
    std::vector<std::string> warnings = _charges.warnings();
    std::ranges::move(_charges.warningsOfStrays(_now.fired, clock().time), std::back_inserter(warnings));
    std::ranges::move(_director.warnings(), std::back_inserter(warnings));
    if (_now.smokeCut.happened)
        warnings.push_back(cutWarning(_now.smokeCut));
    if (_now.particles.nextDustId >= DustSources::kMostPuffs)
        warnings.push_back("Dust reached its limit of " + std::to_string(DustSources::kMostPuffs) +
                           " puffs, and no more was lifted. Lower dust.puffs.");
    if (_now.debris.ranOutOfPuffs)
        warnings.push_back("Trails reached their limit of " + std::to_string(kMostTrailPuffs) +
                           " puffs of smoke, and have gaps. Throw fewer, or raise debris.trail_width.");
    return warnings;
}

GasState Simulation::gasAt(const Vec3& point) const {
    const VoxelGrid& grid = _stage.grid;
    const Walls& walls = _solids.walls();
    const Vec3 at =
        grid.gridFromWorld(point).cwiseMax(0).cwiseMin((grid.cells - Vec3i::Ones()).cast<double>());
    const Vec3i low = at.cast<int>();
    GasState sum;
    double total = 0;
    forEachIndex(low, (low + Vec3i::Ones()).cwiseMin(grid.cells - Vec3i::Ones()), [&](const Vec3i& cell) {
        if (walls.isSolid(cell) ||
            (walls.cut(cell) != nullptr && _solids.blocks(point, decidingPoint(grid, cell))))
            return;
        // Never quite 0, for a point at the centre of a voxel that it cannot see.
        const double weight = (1 - (at - cell.cast<double>()).array().abs()).prod() + 1e-15;
        sum.addWeighted(GasState::of(_now.gas.at(cell)), weight);
        total += weight;
    });
    if (total == 0 || grid.bounds().exteriorDistance(point) > 1e-6 * grid.voxel)
        return GasState::of(_now.gas.atmosphere().conserved(low.z()));
    GasState mean;
    mean.addWeighted(sum, 1 / total);
    return mean;
}

} // namespace brisance
