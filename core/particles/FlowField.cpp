#include "core/particles/FlowField.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

void copyRow(const GasRow& row, FlowField::Holds what, Quad* cells) {
    for (int lane = 0; lane < kLanes; lane += 4) {
        const auto field = [&](int which) { return Quad::Map(row.field[which] + lane); };
        Eigen::Matrix4f block;
        block << field(kDensity), field(kMomentumX), field(kMomentumY), field(kMomentumZ);
        if (what == FlowField::Holds::Pressure) {
            const Quad kinetic =
                0.5F * block.rightCols<3>().rowwise().squaredNorm().array() / field(kDensity);
            block.col(1) = (kGamma - 1) * (field(kEnergy) - kinetic).max(0);
        }
        block.transposeInPlace();
        Eigen::Matrix4f::Map(cells[lane].data()) = block;
    }
}

} // namespace

void FlowField::fill(const GasGrid& gas, const Walls& walls, const CellRange& cells, Holds what) {
    const BrickLayout& layout = gas.layout();
    _range = cells;
    _range.min().x() -= _range.min().x() % kLanes;
    const Vec3i last = _range.sizes();
    _strideY = std::ptrdiff_t(last.x() / kLanes + 1) * kLanes;
    _strideZ = _strideY * (last.y() + 1);
    // A range one voxel thick reads one voxel beyond itself, with no weight.
    _cells.resize(std::max<std::size_t>(_cells.size(), _strideZ * (last.z() + 2) + _strideY + 1),
                  Quad::Zero());
    _nearWall.assign(_strideZ * (last.z() + 1), 0);
    _low = toQuad(_range.min().cast<double>());
    _last = toQuad(last.cast<double>());
    _lastBase = (_last - 1).max(0);
    _floor = _ceiling = Quad::Zero();
    for (int axis = 0; axis < 3; ++axis) {
        _floor[axis + 1] = gas.boundaries()[2 * axis] == Boundary::Hard ? -0.5F : -1e9F;
        _ceiling[axis + 1] =
            gas.boundaries()[2 * axis + 1] == Boundary::Hard ? float(layout.cells[axis]) - 0.5F : 1e9F;
    }

    tbb::parallel_for(_range.min().z(), _range.max().z() + 1, [&](int z) {
        const GasRow still = gas.atmosphere().row(z);
        for (Vec3i cell(0, _range.min().y(), z); cell.y() <= _range.max().y(); ++cell.y()) {
            for (cell.x() = _range.min().x(); cell.x() <= _range.max().x(); cell.x() += kLanes) {
                const CellAddress address = layout.address(cell);
                const Brick* brick = gas.brick(address.brick);
                copyRow(brick != nullptr ? brick->rows[address.row()] : still, what, &_cells[indexOf(cell)]);
            }
        }
    });
    clearSolids(walls);
}

void FlowField::clearSolids(const Walls& walls) {
    walls.layout().forEachBrickIn(_range.min(), _range.max(), [&](int index) {
        if (walls.brick(index) == nullptr)
            return;
        const Vec3i first = walls.layout().firstCell(index);
        forEachSetBit(walls.brick(index)->solid(), [&](int solid) {
            if (const Vec3i cell = first + BrickLayout::offsetOf(solid); _range.contains(cell))
                _cells[indexOf(cell)].setZero();
        });
    });
}

void FlowField::markNearWalls(const Walls& walls) {
    walls.layout().forEachBrickIn(_range.min() - Vec3i::Ones(), _range.max() + Vec3i::Constant(2),
                                  [&](int index) {
                                      if (walls.brick(index) == nullptr)
                                          return;
                                      const Vec3i first = walls.layout().firstCell(index);
                                      for (const CutCell& cut : walls.brick(index)->cuts())
                                          markNearWall(CellRange(first + BrickLayout::offsetOf(cut.cell)));
                                  });
}

/// A sample's mark is that of the lowest of its eight voxels.
void FlowField::markNearWall(const CellRange& cells) {
    const Vec3i low = (cells.min() - Vec3i::Constant(2)).cwiseMax(_range.min());
    const Vec3i high = (cells.max() + Vec3i::Ones()).cwiseMin(_range.max());
    if (low.x() <= high.x())
        forEachIndex(low, {low.x(), high.y(), high.z()}, [&](const Vec3i& row) {
            std::fill_n(&_nearWall[indexOf(row)], high.x() - low.x() + 1, 1);
        });
}

} // namespace brisance
