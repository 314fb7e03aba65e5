#include "core/gas/slow/SlowGas.h"

#include "core/gas/slow/SlowKernels.h"

#include <tbb/parallel_for_each.h>

#include <atomic>

namespace brisance {

SlowGas::SlowGas(const GasGrid& gas, const CellRange& cells)
    : window(cells), lattice(cells.sizes() + Vec3i::Ones()),
      atmosphere(gas.atmosphere().from(cells.min().z())), voxel(float(gas.layout().voxel)),
      advectedCount(gas.burns() ? kMostAdvected : 4), pool(lattice, advectedCount + 9), density(pool.take()),
      volume(pool.take()), aperture{pool.take(), pool.take(), pool.take()}, divergenceSource(pool.take()),
      flux{pool.take(), pool.take(), pool.take()}, smoky(lattice), _hadWalls(gas.layout().brickCount(), 1) {
    for (std::vector<std::uint8_t>& faces : linked)
        faces.resize(lattice.size() + kLanes);
    for (int field = 0; field < advectedCount; ++field)
        advected[field] = pool.take();
    for (int z = -3; z < lattice.cells.z() + 3; ++z)
        std::fill_n(density + lattice.at(0, -1, z), lattice.stride[2], atmosphere.at(z).density);
}

void SlowGas::readWalls(const GasGrid& gas, const WallBrick* walls, int brick) {
    // Most bricks are plain air, away from the sides.
    const CellRange cells = gas.layout().cellsOf(brick).translated(-window.min());
    if (walls == nullptr && cells.min().minCoeff() > 0 && (lattice.cells - cells.max()).minCoeff() > 1) {
        forEachIndex(cells.min(), {cells.min().x(), cells.max().y(), cells.max().z()}, [&](const Vec3i& row) {
            const Lattice::Index i = lattice.at(row);
            std::fill_n(volume + i, kLanes, 1.0F);
            for (int axis = 0; axis < 3; ++axis) {
                std::fill_n(aperture[axis] + i, kLanes, 1.0F);
                std::fill_n(&linked[axis][i], kLanes, 1);
            }
        });
        return;
    }
    std::array<bool, 6> isFree{};
    for (int side = 0; side < 6; ++side)
        isFree[side] = gas.boundaries()[side] == Boundary::Free ||
                       !window.intersects(layerAt(gas.layout().allCells(), side));
    gas.layout().forEachVoxel(brick, window, [&](const Vec3i& inGrid, int cell) {
        const Vec3i at = inGrid - window.min();
        const Lattice::Index i = lattice.at(at);
        const CutCell* cut = walls != nullptr ? walls->cut(cell) : nullptr;
        volume[i] = cut != nullptr ? cut->volume : walls != nullptr && walls->isSolid(cell) ? 0 : 1;
        for (int axis = 0; axis < 3; ++axis) {
            const CellAddress place = sweepPlace(axis, cell);
            const WallRow* row = walls != nullptr ? walls->row(axis, place.row()) : nullptr;
            const auto open = [&](int side) {
                return row != nullptr ? row->aperture[side][place.lane()] : 1;
            };
            const auto atSide = [&](int side) { return isFree[2 * axis + side] ? open(side) : 0; };
            aperture[axis][i] = at[axis] == 0 ? atSide(0) : open(0);
            linked[axis][i] = at[axis] > 0 && open(0) > 0 ? 1 : 0;
            if (at[axis] == lattice.cells[axis] - 1)
                aperture[axis][i + lattice.stride[axis]] = atSide(1);
        }
    });
}

/// The gas of a voxel whose walls move keeps its mass, in the volume that they leave it.
bool SlowGas::addWallMotion(const WallBrick& walls, const Vec3i& first, float lambda, bool areFixed) {
    bool moving = false;
    for (const CutCell& cut : walls.cuts()) {
        const Vec3i cell = first + BrickLayout::offsetOf(cut.cell);
        if (!window.contains(cell))
            continue;
        const Lattice::Index i = lattice.at(cell - window.min());
        float growth = 0;
        for (int axis = 0; axis < 3; ++axis) {
            float low = 0;
            float high = 0;
            if (!areFixed) {
                const CellAddress place = sweepPlace(axis, cut.cell);
                const WallRow& row = *walls.row(axis, place.row());
                low = row.speed[0][place.lane()];
                high = row.speed[1][place.lane()];
            }
            growth += lambda * cut.section(axis) * (high - low);
            moving = moving || low != 0 || high != 0;
            if (cut.isClosed(2 * axis) && cut.isClosed(2 * axis + 1))
                advected[axis][i] = (low + high) / 2;
        }
        divergenceSource[i] = divergenceSource[i] * (cut.volume - growth) - growth;
        if (growth != 0)
            density[i] *= 1 - growth / cut.volume;
    }
    return moving;
}

bool SlowGas::read(const GasGrid& gas, const Walls& walls, float lambda, bool wallsAreFixed) {
    if (std::exchange(_wind, gas.wind()) != gas.wind())
        for (int axis = 0; axis < 3; ++axis)
            std::fill_n(advected[axis], lattice.size(), float(_wind[axis]));
    const BrickLayout& layout = gas.layout();
    std::vector<int> bricks;
    layout.forEachBrickIn(window.min(), window.max(), [&](int brick) { bricks.push_back(brick); });
    if (!std::exchange(_wallsAreRead, true) || !wallsAreFixed) {
        tbb::parallel_for_each(bricks, [&](int brick) {
            const bool hasWalls = walls.brick(brick) != nullptr;
            if (std::exchange(_hadWalls[brick], hasWalls ? 1 : 0) != 0 || hasWalls)
                readWalls(gas, walls.brick(brick), brick);
        });
    }
    readBricks(*this, gas);
    std::atomic<bool> moving = false;
    tbb::parallel_for_each(bricks, [&](int brick) {
        if (walls.brick(brick) != nullptr &&
            addWallMotion(*walls.brick(brick), layout.firstCell(brick), lambda, wallsAreFixed))
            moving = true;
    });
    return moving;
}

void SlowGas::write(GasGrid& gas) const {
    writeBricks(*this, gas);
}

} // namespace brisance
