#include "core/particles/FlowField.h"

#include <tbb/parallel_for.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/particles/FlowField.cpp"
#include <hwy/foreach_target.h>
#include <tbb/parallel_for_each.h>

#include "core/gas/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Copies the whole rows that cover one level of the range.
void copyLevelOnTarget(const GasGrid& gas, const CellRange& range, int z, FlowField::Holds what,
                       Quad* cells) {
    const GasRow still = gas.atmosphere().row(z);
    for (int y = range.min().y(); y <= range.max().y(); ++y) {
        CellAddress address = gas.layout().address({range.min().x(), y, z});
        for (int x = range.min().x(); x <= range.max().x(); x += kLanes, ++address.brick) {
            const Brick* brick = gas.brick(address.brick);
            const GasRow& row = brick != nullptr ? brick->rows[address.row()] : still;
            for (int lane = 0; lane < kLanes; lane += kWidth, cells += kWidth) {
                V held[4];
                for (int field = 0; field < 4; ++field)
                    held[field] = load(row.field[field] + lane);
                if (what == FlowField::Holds::Pressure) {
                    const V kinetic =
                        all(0.5F) * (held[1] * held[1] + held[2] * held[2] + held[3] * held[3]) / held[0];
                    held[1] = all(kGamma - 1) * hn::Max(zero(), load(row.field[kEnergy] + lane) - kinetic);
                }
                hn::StoreInterleaved4(held[0], held[1], held[2], held[3], Tag(), cells->data());
            }
        }
    }
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(copyLevelOnTarget);

void FlowField::layOut(const GasGrid& gas, const CellRange& cells) {
    _range = cells;
    _range.min().x() -= _range.min().x() % kLanes;
    const Vec3i last = _range.sizes();
    _view.strideY = std::ptrdiff_t(last.x() / kLanes + 1) * kLanes;
    _view.strideZ = _view.strideY * (last.y() + 1);
    _view.first = toQuad(_range.min().cast<double>());
    _view.last = toQuad(last.cast<double>());
    _view.lastBase = (_view.last - 1).max(0);
    for (int axis = 0; axis < 3; ++axis) {
        _view.floor[axis + 1] = gas.boundaries()[2 * axis] == Boundary::Hard ? -0.5F : -1e9F;
        _view.ceiling[axis + 1] =
            gas.boundaries()[2 * axis + 1] == Boundary::Hard ? float(gas.layout().cells[axis]) - 0.5F : 1e9F;
    }

    // A range one voxel thick reads one voxel beyond itself, with no weight.
    const std::size_t filled = _view.strideZ * (last.z() + 1);
    const std::size_t beyond = (last.z() == 0 ? _view.strideZ : 0) + _view.strideY + 1;
    if (filled + beyond > _cells.size())
        _cells = HugeVector<Quad>(3 * (filled + beyond) / 2);
    std::fill_n(&_cells[filled], beyond, Quad::Zero());
    _view.cells = _cells.data();
    _view.nearWall = nullptr;
}

void FlowField::fill(const GasGrid& gas, const Walls& walls, const CellRange& cells, Holds what) {
    layOut(gas, cells);
    tbb::parallel_for(_range.min().z(), _range.max().z() + 1, [&](int z) {
        HWY_DYNAMIC_DISPATCH(copyLevelOnTarget)
        (gas, _range, z, what, &_cells[(z - _range.min().z()) * _view.strideZ]);
    });
    clearSolids(walls);
}

void FlowField::clearSolids(const Walls& walls) {
    std::vector<int> bricks;
    walls.layout().forEachBrickIn(_range.min(), _range.max(), [&](int index) {
        if (walls.brick(index) != nullptr)
            bricks.push_back(index);
    });
    tbb::parallel_for_each(bricks, [&](int index) {
        const Vec3i first = walls.layout().firstCell(index);
        forEachSetBit(walls.brick(index)->solid(), [&](int solid) {
            if (const Vec3i cell = first + BrickLayout::offsetOf(solid); _range.contains(cell))
                _cells[indexOf(cell)].setZero();
        });
    });
}

void FlowField::markNearWalls(const Walls& walls) {
    const auto markBrick = [&](int index) {
        if (walls.brick(index) == nullptr)
            return;
        const Vec3i first = walls.layout().firstCell(index);
        for (const CutCell& cut : walls.brick(index)->cuts())
            markNearWall(CellRange(first + BrickLayout::offsetOf(cut.cell)));
    };
    walls.layout().forEachBrickIn(_range.min() - Vec3i::Ones(), _range.max() + Vec3i::Constant(2), markBrick);
}

bool FlowField::reuseMarks() {
    if (_markedRange.min() != _range.min() || _markedRange.max() != _range.max())
        return false;
    _view.nearWall = _nearWall.data();
    return true;
}

/// A sample's mark is that of the lowest of its eight voxels.
void FlowField::markNearWall(const CellRange& cells) {
    const CellRange near =
        _range.intersection({cells.min() - Vec3i::Constant(2), cells.max() + Vec3i::Ones()});
    if (near.isEmpty())
        return;
    if (_view.nearWall == nullptr) {
        _nearWall.assign(_view.strideZ * (_range.sizes().z() + 1), 0);
        _view.nearWall = _nearWall.data();
        _markedRange = _range;
    }
    forEachIndex(near.min(), {near.min().x(), near.max().y(), near.max().z()},
                 [&](const Vec3i& row) { std::fill_n(&_nearWall[indexOf(row)], near.sizes().x() + 1, 1); });
}

} // namespace brisance
#endif
