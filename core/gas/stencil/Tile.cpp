#include "core/gas/stencil/Tile.h"

#include "core/gas/Simd.h"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstring>

namespace brisance {
namespace {

constexpr int kHalo = Tile::kHalo;

/// `rowsOf` gives a brick's rows, and `stillAt` the row of a level that has no brick.
template <class RowsOf, class StillAt>
void copyFields(Tile& tile, Tile::Array* fields, const GasGrid& gas, RowsOf rowsOf, StillAt stillAt) {
    const BrickLayout& layout = gas.layout();
    for (int z = -kHalo; z < kBrickDepth + kHalo; ++z) {
        const auto still = stillAt(tile.first.z() + z);
        for (int y = -kHalo; y < kLanes + kHalo; ++y) {
            const auto rowAt = [&](int x) -> const auto& {
                const Vec3i cell = tile.first + Vec3i(x, y, z);
                if (!layout.contains(cell))
                    return still;
                const CellAddress address = layout.address(cell);
                return gas.brick(address.brick) != nullptr ? rowsOf(address.brick)[address.row()] : still;
            };
            const auto& left = rowAt(-1);
            const auto& middle = rowAt(0);
            const auto& right = rowAt(kLanes);
            for (std::size_t field = 0; field < std::size(still.field); ++field) {
                float* line = &fields[field][Tile::at(0, y, z)];
                std::memcpy(line - kHalo, left.field[field] + kLanes - kHalo, kHalo * sizeof(float));
                std::memcpy(line, middle.field[field], kLanes * sizeof(float));
                std::memcpy(line + kLanes, right.field[field], kHalo * sizeof(float));
            }
        }
    }
}

/// Calls visit(cell) for the tile's voxels in the grid's outermost layer on that side, if it has any.
template <class Visit>
void forEachAtSide(const Tile& tile, const BrickLayout& layout, int side, Visit visit) {
    const int axis = side / 2;
    Vec3i low = Vec3i::Constant(-kHalo);
    Vec3i high = BrickLayout::brickSize() + Vec3i::Constant(kHalo - 1);
    const int edge = (side % 2 == 1 ? layout.cells[axis] - 1 : 0) - tile.first[axis];
    if (edge < low[axis] || edge > high[axis])
        return;
    low[axis] = high[axis] = edge;
    forEachIndex(low, high, visit);
}

/// The ghost state at a free side, by an acoustic Riemann solution with an outgoing wave and no incoming one.
GasState beyondFreeSide(const GasState& gas, int side, const GasState& still, double boundaryVelocity) {
    const Vec3 outward = stepAcross(side).cast<double>();
    const double speed = gas.velocity.dot(outward);
    if (speed > gas.soundSpeed())
        return gas;
    const double inner = gas.density * gas.soundSpeed();
    const double outer = std::sqrt(kGamma * std::max(gas.pressure, still.pressure) * still.density);
    const double leaving =
        (inner * speed + outer * boundaryVelocity + gas.pressure - still.pressure) / (inner + outer);
    const double pressure = std::max(still.pressure + outer * (leaving - boundaryVelocity),
                                     0.1 * std::min(gas.pressure, still.pressure));
    GasState beyond = leaving > 0 ? gas : still;
    beyond.velocity += (leaving - beyond.velocity.dot(outward)) * outward;
    beyond.density *= 1 + (pressure - beyond.pressure) / (kGamma * std::max(pressure, beyond.pressure));
    beyond.pressure = pressure;
    return beyond;
}

void fillBeyondFreeSide(Tile& tile, const GasGrid& gas, int side) {
    const int axis = side / 2;
    const Atmosphere& air = gas.atmosphere();
    forEachAtSide(tile, gas.layout(), side, [&](const Vec3i& cell) {
        const int z = tile.first.z() + cell.z();
        Conserved inner = Conserved::Zero();
        for (int field = 0; field < kFieldCount; ++field)
            inner[field] = tile.gas[field][Tile::at(cell)];
        const float boundaryVelocity = *gas.boundaryVelocity(
            side, (tile.first + cell).cwiseMax(0).cwiseMin(gas.layout().cells - Vec3i::Ones()));
        if (inner == air.conserved(z) && boundaryVelocity == 0 && gas.wind().isZero(0))
            return;
        GasState outside = GasState::of(air.conserved(z));
        outside.velocity = gas.wind();
        const Conserved open =
            beyondFreeSide(GasState::of(inner), side, outside,
                           boundaryVelocity + gas.wind().dot(stepAcross(side).cast<double>()))
                .conserved();
        Vec3i ghost = cell + stepAcross(side);
        for (int depth = 0; depth < kHalo && ghost[axis] >= -kHalo && ghost[axis] < kBrickSize[axis] + kHalo;
             ++depth) {
            Conserved shifted = open + air.conserved(tile.first.z() + ghost.z()) - air.conserved(z);
            if (shifted[kDensity] < open[kDensity] / 2 || shifted[kEnergy] <= kineticEnergy(shifted))
                shifted = open;
            for (int field = 0; field < kFieldCount; ++field)
                tile.gas[field][Tile::at(ghost)] = float(shifted[field]);
            ghost += stepAcross(side);
        }
    });
}

void beginWalls(Tile& tile) {
    if (std::exchange(tile.hasWalls, true))
        return;
    tile.volume.fill(1);
    for (int axis = 0; axis < 3; ++axis) {
        tile.section[axis].fill(1);
        for (int side = 0; side < 2; ++side) {
            tile.aperture[axis][side].fill(1);
            tile.speed[axis][side].fill(0);
        }
    }
}

void copyWalls(Tile& tile, const WallBrick& walls, const Vec3i& offset) {
    const Vec3i low = (Vec3i::Constant(-kHalo) - offset).cwiseMax(0);
    const Vec3i high =
        (BrickLayout::brickSize() - Vec3i::Ones()) + (Vec3i::Constant(kHalo) - offset).cwiseMin(0);
    for (int axis = 0; axis < 3; ++axis) {
        const int laneAxis = axis == 0 ? 1 : 0;
        Vec3i lastRow = high;
        lastRow[laneAxis] = low[laneAxis];
        forEachIndex(low, lastRow, [&](Vec3i cell) {
            const WallRow* row = walls.row(axis, cell.z() * kLanes + cell[1 - laneAxis]);
            if (row == nullptr)
                return;
            beginWalls(tile);
            for (int& lane = cell[laneAxis]; lane <= high[laneAxis]; ++lane) {
                const int i = Tile::at(cell + offset);
                if (axis == 0)
                    tile.volume[i] = row->volume[lane];
                tile.section[axis][i] = row->section[lane];
                for (int side = 0; side < 2; ++side) {
                    tile.aperture[axis][side][i] = row->aperture[side][lane];
                    tile.speed[axis][side][i] = row->speed[side][lane];
                }
            }
        });
    }
}

} // namespace

void Tile::gather(const GasGrid& source, const Walls& walls, int brick) {
    const BrickLayout& layout = source.layout();
    atmosphere = &source.atmosphere();
    first = layout.firstCell(brick);
    extent = layout.extent(brick);
    voxel = float(layout.voxel);
    hasWalls = false;
    copyFields(
        *this, gas, source, [&](int index) { return source.brick(index)->rows; },
        [&](int z) { return atmosphere->row(z); });
    if (source.burns())
        copyFields(
            *this, fire, source, [&](int index) { return source.fire(index)->rows; },
            [](int) { return FireRow(); });
    layout.forEachBrickIn(first - Vec3i::Ones(), first + BrickLayout::brickSize(), [&](int index) {
        if (const WallBrick* near = walls.brick(index))
            copyWalls(*this, *near, layout.firstCell(index) - first);
    });
    for (int side = 0; side < 6; ++side) {
        if (source.boundaries()[side] == Boundary::Free)
            fillBeyondFreeSide(*this, source, side);
        else
            forEachAtSide(*this, layout, side, [&](const Vec3i& cell) {
                beginWalls(*this);
                aperture[side / 2][side % 2][at(cell)] = 0;
            });
    }
}

struct TilePass::Memory {
    std::optional<GasGrid> next;
    tbb::enumerable_thread_specific<std::unique_ptr<Tile>> tiles{[] { return std::make_unique<Tile>(); }};
};

TilePass::TilePass() : _memory(std::make_unique<Memory>()) {}
TilePass::~TilePass() = default;

float TilePass::run(GasGrid& gas, const Walls& walls, const Kernel& kernel) {
    const std::vector<int> active = gas.activeBricks();
    std::optional<GasGrid>& next = _memory->next;
    // After a step back to an earlier state, the spare grid has bricks that the gas has not.
    if (!next || !std::ranges::includes(active, next->activeBricks()))
        next = gas;
    next->activate(active);
    std::vector<float> results(active.size());
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t i) {
        const FlushDenormals flush;
        Tile& tile = *_memory->tiles.local();
        tile.gather(gas, walls, active[i]);
        tile.fireTarget = next->fire(active[i]);
        if (tile.fireTarget != nullptr)
            *tile.fireTarget = *gas.fire(active[i]);
        results[i] = kernel(tile, *next->brick(active[i]));
    });
    std::swap(gas, *next);
    gas.boundaryVelocities() = next->boundaryVelocities();
    return results.empty() ? 0 : std::ranges::max(results);
}

} // namespace brisance
