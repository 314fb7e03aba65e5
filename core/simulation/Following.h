#pragma once // Internal: see app/api.

#include "core/simulation/SimulationState.h"

#include <tbb/parallel_reduce.h>

// What a box that follows the smoke must hold: domain.grow's, and slow flow's window.
namespace brisance {

/// The least room between a free side and what is followed, in voxels.
inline constexpr int kLeastRoom = 8;
/// A box shrinks when that would save this share of its voxels.
inline constexpr double kLeastSaving = 0.25;

inline CellRange padded(const CellRange& cells, int room) {
    return {cells.min() - Vec3i::Constant(room), cells.max() + Vec3i::Constant(room)};
}

/// The bounds of the voxels in which excess(brick, row, still air) is positive.
template <class Excess>
CellRange cellsWhere(const GasGrid& gas, const Excess& excess) {
    const std::vector<int> active = gas.activeBricks();
    const auto extend = [&](const auto& some, CellRange cells) {
        for (const int index : some) {
            if (cells.contains(gas.layout().cellsOf(index)))
                continue;
            const Vec3i first = gas.layout().firstCell(index);
            Lanes most = Lanes::Zero();
            CellRange rows;
            for (int r = 0; r < kBrickRows; ++r) {
                const Lanes here = excess(index, r, gas.atmosphere().at(first.z() + r / kLanes));
                if (here.maxCoeff() <= 0)
                    continue;
                most = most.max(here);
                rows.extend(BrickLayout::offsetOf(r * kLanes));
            }
            for (int lane = 0; lane < kLanes; ++lane)
                if (most[lane] > 0)
                    cells.extend(rows.translated(first + lane * Vec3i::UnitX()));
        }
        return cells;
    };
    return tbb::parallel_reduce(tbb::blocked_range(active.begin(), active.end()), CellRange(), extend,
                                [](const CellRange& a, const CellRange& b) { return a.merged(b); });
}

/// The smoke, the fuel that may become smoke, and the dust.
CellRange followedCells(const SimulationState& state);

/// The voxels to keep between that cloud and a free side, which gives way more easily than air does. The box
/// moves when half of them are used up.
int roomAround(const CellRange& cloud);

/// The keyframed bodies, and every body within `near`, all in the voxels of `authored`. A side
/// through a room would open it, and a body that is left out would stop stirring the air.
CellRange cellsToKeep(const Solids& solids, const VoxelGrid& authored, const CellRange& near);

/// Those of a body's bounding box that are within the grid.
CellRange cellsOfBody(const Solids& solids, std::size_t body, const VoxelGrid& grid);

} // namespace brisance
