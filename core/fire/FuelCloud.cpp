#include "core/fire/FuelCloud.h"

#include "core/gas/Burning.h"
#include "core/gas/Pruning.h"

namespace brisance {

void FuelCloud::addTo(GasGrid& gas, const Solids& solids) const {
    constexpr double leastSigma = 0.6; // Voxels: a narrower one would fall between their centres.
    constexpr double sigmasKept = 2.2;
    const VoxelGrid& grid = gas.layout();
    const double width = std::max(sigma, leastSigma * grid.voxel);
    const Vec3 span = Vec3::Constant(sigmasKept * width);
    std::vector<std::pair<Vec3i, double>> weights;
    double total = 0;
    forEachIndex(grid.cellAt(centre - span), grid.cellAt(centre + span), [&](const Vec3i& cell) {
        const Vec3 point = grid.centre(cell);
        if ((point - centre).norm() < span.x() && !solids.walls().isSolid(cell) &&
            !solids.blocks(centre, point)) {
            weights.emplace_back(cell, std::exp(-(point - centre).squaredNorm() / (2 * square(width))));
            total += weights.back().second * solids.walls().volume(cell) * grid.cellVolume();
        }
    });
    gas.activate(grid.cellAt(centre - span) - Vec3i::Constant(kReach),
                 grid.cellAt(centre + span) + Vec3i::Constant(kReach));
    for (const auto& [cell, weight] : weights) {
        GasState state = GasState::of(gas.at(cell));
        const double perVolume = weight / total;
        const double freshAir = std::max(0.0, state.density - state.products - state.fire[kSpentAir]);
        const double lit = std::min(pilotShare * perVolume * fuel, freshAir / kAirForFuel);
        state.fire[kFuel] += perVolume * fuel - lit;
        state.fire[kSpentAir] += kAirForFuel * lit;
        state.pressure += (kGamma - 1) * kHeatOfFuel * lit;
        state.density += perVolume * products;
        state.products += perVolume * products;
        state.velocity += -std::expm1(-drag * weight) * (velocity - state.velocity);
        gas.set(cell, state.conserved());
    }
}

} // namespace brisance
