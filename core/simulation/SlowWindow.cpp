#include "core/simulation/SlowWindow.h"

#include "core/simulation/Following.h"

namespace brisance {
namespace {

/// Clear air counts as stirred if it moves at this share of the fastest gas's speed...
constexpr float kStirredSpeedShare = 0.25F;
/// ...or if it is this much lighter or denser than still air, as hot gas and a sealed room's are.
constexpr float kStirredDensityShare = 0.03F;

/// The room around the smoke, in voxels and as a share of the domain. With much less, smoke rises a tenth too
/// fast. It does not follow the cloud's size, which a skirt along the ground exaggerates.
constexpr int kLeastWindowRoom = 12;
constexpr double kWindowRoomShare = 0.13;

CellRange stirredCells(const GasGrid& gas, double speed) {
    const float mostSquaredSpeed = square(kStirredSpeedShare * float(speed));
    return cellsWhere(gas, [&](int brick, int r, const Atmosphere::Level& still) -> Lanes {
        const auto field = [&](int which) {
            return Lanes::MapAligned(gas.brick(brick)->rows[r].field[which]);
        };
        return (field(kMomentumX).square() + field(kMomentumY).square() + field(kMomentumZ).square() -
                mostSquaredSpeed * field(kDensity).square())
            .max((field(kDensity) - still.density).abs() - kStirredDensityShare * still.density);
    });
}

/// Slow flow's rows start where a brick's do. They end a voxel short, which leaves the last lane for the
/// ghost.
CellRange inWholeRows(CellRange cells) {
    cells.min().x() &= -kLanes;
    cells.max().x() = ((cells.max().x() + 1) | (kLanes - 1)) - 1;
    return cells;
}

} // namespace

CellRange windowForSlowFlow(const Scene& scene, const SimulationState& state, const Solids& solids,
                            double speed) {
    const GasGrid& gas = state.gas;
    const CellRange all = gas.layout().allCells();
    // A growing domain is such a window already, wind leaves no air still, and a closed box must keep all of
    // its energy.
    if (!scene.solver.prune || scene.domain.grow || !gas.wind().isZero() ||
        std::ranges::count(gas.boundaries(), Boundary::Free) == 0)
        return all;
    const CellRange smoke = followedCells(state);
    if (smoke.isEmpty())
        return all;
    const int room = std::max(kLeastWindowRoom, int(kWindowRoomShare * all.sizes().maxCoeff()));
    CellRange stirred = stirredCells(gas, speed).merged(smoke);
    for (std::size_t i = 0; i < solids.bodies().size(); ++i)
        if (solids.bodies()[i].moves() && solids.bodies()[i].meetsGas)
            stirred.extend(cellsOfBody(solids, i, gas.layout()));
    const CellRange kept = cellsToKeep(scene, solids, gas.layout(), padded(smoke, room));
    const auto within = [&](int margin) {
        return all.intersection(padded(smoke, margin).merged(padded(stirred, margin * 3 / 4)).merged(kept));
    };

    // It is given more than the room, and stays until it has less, since each move lays its memory out anew.
    // Rounding to rows adds room of its own.
    CellRange wanted = within(room * 5 / 4);
    const CellRange tight = inWholeRows(within(room * 3 / 4));
    wanted.min().x() = tight.min().x();
    wanted.max().x() = std::min(tight.max().x(), all.max().x());
    const CellRange present = state.slowWindow.cells();
    const bool stays = !present.isEmpty() && present.contains(within(room * 2 / 3)) &&
                       double(voxelsIn(wanted)) > (1 - kLeastSaving) * double(voxelsIn(present));
    return stays ? present : wanted;
}

} // namespace brisance
