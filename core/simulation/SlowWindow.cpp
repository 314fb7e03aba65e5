#include "core/simulation/SlowWindow.h"

#include "core/gas/GasLanes.h"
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
/// Each move lays the window's memory out anew. So it is given this share of the room...
constexpr double kGivenRoom = 1.25;
/// ...or this along X, where rounding to rows adds room of its own...
constexpr double kGivenRoomAlongRows = 0.75;
/// ...and stays until it has less than this.
constexpr double kKeptRoom = 2.0 / 3;
/// Stirred air is not seen, and needs only this share of the smoke's room.
constexpr double kStirredRoomShare = 0.75;

CellRange stirredCells(const GasGrid& gas, double speed) {
    const float mostSquaredSpeed = square(kStirredSpeedShare * float(speed));
    return cellsWhere(gas, [&](int brick, int r, const Atmosphere::Level& still) -> Lanes {
        const GasLanes row = GasLanes::of(gas.brick(brick)->rows[r]);
        return (row.squaredMomentum() - mostSquaredSpeed * row.density.square())
            .max((row.density - still.density).abs() - kStirredDensityShare * still.density);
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
    const CellRange kept = cellsToKeep(solids, gas.layout(), padded(smoke, room));
    const auto within = [&](double roomShare) {
        const auto margin = int(roomShare * room);
        return all.intersection(
            padded(smoke, margin).merged(padded(stirred, int(kStirredRoomShare * margin))).merged(kept));
    };

    CellRange wanted = within(kGivenRoom);
    const CellRange tight = inWholeRows(within(kGivenRoomAlongRows));
    wanted.min().x() = tight.min().x();
    wanted.max().x() = std::min(tight.max().x(), all.max().x());
    const CellRange present = state.slowWindow.cells();
    const bool stays = !present.isEmpty() && present.contains(within(kKeptRoom)) &&
                       double(voxelsIn(wanted)) > (1 - kLeastSaving) * double(voxelsIn(present));
    return stays ? present : wanted;
}

} // namespace brisance
