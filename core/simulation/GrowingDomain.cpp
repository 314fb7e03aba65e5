#include "core/simulation/GrowingDomain.h"

#include "core/flow/Burning.h"
#include "core/support/Text.h"

#include <tbb/parallel_for_each.h>
#include <tbb/parallel_reduce.h>

namespace brisance {
namespace {

/// Thinner smoke than this share of its gas's mass may leave: ten metres of it hide under 2%.
constexpr float kFollowedShare = 1e-4F;
/// A cut shows where the smoke is this share of the mass.
constexpr double kVisibleShare = 5e-3;
/// A free side gives way more easily than air does, so it is kept this share of the cloud's size away, and at
/// least this many voxels. The box moves when half of that is used up.
constexpr double kRoomShare = 0.25;
constexpr int kLeastRoom = 8;
/// It shrinks when that would save this share of its voxels.
constexpr double kLeastSaving = 0.25;
/// Its low corner moves in steps of this many voxels, so that exported volumes keep one grid of leaves.
constexpr int kCornerStep = 8;

/// From the first box's voxels to the second's.
Vec3i shiftBetween(const VoxelGrid& from, const VoxelGrid& to) {
    return ((from.origin - to.origin) / from.voxel).array().round().cast<int>();
}

/// Smoke, and fuel that may become smoke.
CellRange followedCells(const GasGrid& gas) {
    const std::vector<int> active = gas.activeBricks();
    const auto extend = [&](const auto& some, CellRange cells) {
        for (const int index : some) {
            for (int r = 0; r < kBrickRows; ++r) {
                const GasRow& row = gas.brick(index)->rows[r];
                Lanes smoke = Lanes::MapAligned(row.field[kProducts]);
                if (const FireBrick* fire = gas.fire(index))
                    smoke += Lanes::MapAligned(fire->rows[r].field[kSmoke]) +
                             Lanes::MapAligned(fire->rows[r].field[kFuel]);
                const Lanes excess = smoke - kFollowedShare * Lanes::MapAligned(row.field[kDensity]);
                if (excess.maxCoeff() <= 0)
                    continue;
                const Vec3i first = gas.layout().firstCell(index) + BrickLayout::offsetOf(r * kLanes);
                for (int lane = 0; lane < kLanes; ++lane)
                    if (excess[lane] > 0)
                        cells.extend(Vec3i(first + lane * Vec3i::UnitX()));
            }
        }
        return cells;
    };
    return tbb::parallel_reduce(tbb::blocked_range(active.begin(), active.end()), CellRange(), extend,
                                [](const CellRange& a, const CellRange& b) { return a.merged(b); });
}

CellRange padded(const CellRange& cells, int room) {
    return {cells.min() - Vec3i::Constant(room), cells.max() + Vec3i::Constant(room)};
}

} // namespace

std::optional<VoxelGrid> regionForSmoke(const Scene& scene, const SimulationState& state,
                                        const Solids& solids, bool keepAuthored) {
    // All ranges here are in the authored box's voxels.
    const VoxelGrid authored = VoxelGrid::of(scene.domain);
    const VoxelGrid& present = state.gas.layout();
    const Vec3i shift = shiftBetween(present, authored);
    CellRange smoke = followedCells(state.gas);
    for (const DustPuff& puff : state.particles.dust)
        smoke.extend(Vec3i(toVec3(puff.position).array().round().cast<int>()));
    if (smoke.isEmpty())
        return {};
    smoke.translate(shift);
    const int room = std::max(kLeastRoom, int(kRoomShare * std::cbrt(smoke.sizes().cast<double>().prod())));

    CellRange kept = keepAuthored ? authored.allCells() : CellRange();
    for (const Probe& probe : scene.probes)
        kept.extend(
            authored.allCells().intersection(padded(CellRange(authored.cellAt(probe.position)), kLeastRoom)));
    // A side through a room would open it, and a body that is left out would stop stirring the air.
    for (std::size_t i = 0; i < solids.bodies().size(); ++i) {
        const Box box = transformed(solids.bodies()[i].bounds, solids.states()[i].pose.worldFromBody());
        const CellRange cells(authored.cellAt(box.min()), authored.cellAt(box.max()));
        if (box.intersects(authored.bounds()) &&
            (solids.bodies()[i].isKeyframed() || cells.intersects(padded(smoke, room))))
            kept.extend(authored.allCells().intersection(padded(cells, kLeastRoom / 2)));
    }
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
    const VoxelGrid region{authored.origin + authored.voxel * wanted.min().cast<double>(), authored.voxel,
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
        forEachIndex(layer.min(), layer.max(), [&](const Vec3i& cell) {
            const Conserved here = gas.at(cell);
            cuts = cuts || here[kProducts] + here[int(kFieldCount) + kSmoke] > kVisibleShare * here[kDensity];
        });
        if (cuts)
            return side;
    }
    return {};
}

std::string cutWarning(const SmokeCut& cut) {
    constexpr std::array sides{"low X side", "high X side", "low Y side", "high Y side", "bottom", "top"};
    return std::string("Smoke is cut off at the domain's ") + sides.at(cut.side) + " from " +
           formatQuantity(cut.time, Dimension::Time, 3) +
           ". Turn on domain.grow or enlarge the box, or soften the cut with fire.edge_fade.";
}

} // namespace brisance
