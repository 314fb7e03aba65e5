#include "core/simulation/GrowingDomain.h"

#include "core/gas/Burning.h"
#include "core/simulation/Following.h"
#include "core/support/Text.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// A cut shows where the smoke is this share of the mass.
constexpr double kVisibleShare = 5e-3;
/// The box's low corner moves in steps of this many voxels, so that exported volumes keep one grid of leaves.
constexpr int kCornerStep = 8;

/// From the first box's voxels to the second's.
Vec3i shiftBetween(const VoxelGrid& from, const VoxelGrid& to) {
    return ((from.origin - to.origin) / from.voxel).array().round().cast<int>();
}

} // namespace

std::optional<VoxelGrid> regionForSmoke(const Scene& scene, const SimulationState& state,
                                        const Solids& solids, bool keepAuthored) {
    // All ranges here are in the authored box's voxels.
    const VoxelGrid authored = VoxelGrid::of(scene.domain);
    const VoxelGrid& present = state.gas.layout();
    const Vec3i shift = shiftBetween(present, authored);
    CellRange smoke = followedCells(state);
    if (smoke.isEmpty()) {
        const bool lacksAuthored =
            keepAuthored && !present.allCells().translated(shift).contains(authored.allCells());
        return lacksAuthored ? std::optional(authored) : std::nullopt;
    }
    smoke.translate(shift);
    const int room = roomAround(smoke);
    const CellRange kept =
        keepAuthored ? authored.allCells() : cellsToKeep(solids, authored, padded(smoke, room));
    const auto within = [&](int margin) {
        CellRange cells = padded(smoke, margin).merged(kept);
        for (int axis = 0; axis < 3; ++axis) {
            if (scene.domain.boundaries[2 * axis] == Boundary::Hard)
                cells.min()[axis] = 0;
            if (scene.domain.boundaries[2 * axis + 1] == Boundary::Hard)
                cells.max()[axis] = authored.cells[axis] - 1;
        }
        return cells;
    };

    CellRange wanted = within(room);
    wanted.min() = wanted.min().unaryExpr([](int low) { return low & -kCornerStep; });
    VoxelGrid region{authored.origin + authored.voxel * wanted.min().cast<double>(), authored.voxel,
                     wanted.sizes() + Vec3i::Ones()};
    const bool holdsSmoke = present.allCells().translated(shift).contains(within(room / 2));
    if (holdsSmoke && double(region.cellCount()) > (1 - kLeastSaving) * double(present.cellCount()))
        return {};
    return region;
}

SimulationState movedToRegion(SimulationState state, const VoxelGrid& region) {
    const GasGrid old = std::move(state.gas);
    const Vec3i shift = shiftBetween(old.layout(), region);
    state.gas = GasGrid(region, old.atmosphere().air(), old.boundaries(), old.burns());
    GasGrid& gas = state.gas;
    if (!gas.wind().isZero())
        gas.startWind();
    else if (state.clock.isSlow() || old.activeCells() == old.layout().cellCount())
        gas.activate(Vec3i::Zero(), region.cells);
    const CellRange shared = region.allCells().intersection(old.layout().allCells().translated(shift));
    for (const int brick : old.activeBricks())
        if (const CellRange cells = shared.intersection(old.layout().cellsOf(brick).translated(shift));
            !cells.isEmpty())
            gas.activate(cells.min(), cells.max());
    tbb::parallel_for_each(gas.activeBricks(), [&](int brick) {
        gas.layout().forEachVoxel(brick, shared, [&](const Vec3i& cell, int) {
            // The two boxes may count the still air's thinning from different heights.
            const Vec3i from = cell - shift;
            gas.set(cell, old.at(from) +
                              (gas.atmosphere().conserved(cell.z()) - old.atmosphere().conserved(from.z())));
        });
    });
    state.slowPressure.clear();
    state.slowWindow = {};

    for (TracerPack& pack : state.particles.tracers.packs)
        for (int axis = 0; axis < 3; ++axis)
            Lanes::MapAligned(pack.position[axis]) += float(shift[axis]);
    for (DustPuff& puff : state.particles.dust)
        puff.position += toQuad(shift.cast<double>());
    for (SolidsState::Volume& volume : state.solids.volumes)
        volume.cell += shift;
    std::erase_if(state.solids.volumes,
                  [&](const SolidsState::Volume& volume) { return !region.contains(volume.cell); });
    return state;
}

std::optional<int> sideCuttingSmoke(const GasGrid& gas) {
    for (int side = 0; side < 6; ++side) {
        if (gas.boundaries()[side] != Boundary::Free)
            continue;
        const CellRange layer = layerAt(gas.layout().allCells(), side);
        bool cuts = false;
        gas.layout().forEachBrickIn(layer.min(), layer.max(), [&](int brick) {
            if (gas.brick(brick) == nullptr)
                return;
            const FireBrick* fire = gas.fire(brick);
            gas.layout().forEachVoxel(brick, layer, [&](const Vec3i&, int i) {
                const GasRow& row = gas.brick(brick)->rows[i / kLanes];
                const float smoke = fire != nullptr ? fire->rows[i / kLanes].field[kSmoke][i % kLanes] : 0;
                cuts = cuts || row.field[kProducts][i % kLanes] + smoke >
                                   kVisibleShare * row.field[kDensity][i % kLanes];
            });
        });
        if (cuts)
            return side;
    }
    return {};
}

constexpr std::string_view kCutWarningStart = "Smoke is cut off at the domain's ";

bool isCutWarning(std::string_view warning) {
    return warning.starts_with(kCutWarningStart);
}

std::string cutWarning(const SmokeCut& cut) {
    constexpr std::array sides{"low X side", "high X side", "low Y side", "high Y side", "bottom", "top"};
    return std::string(kCutWarningStart) + sides.at(cut.side) + " from " +
           formatQuantity(cut.time, Dimension::Time, 3) +
           ". Turn on domain.grow or enlarge the box, or soften the cut with fire.edge_fade.";
}

} // namespace brisance
