#include "core/gas/GasGrid.h"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace brisance {

GasGrid::GasGrid(const VoxelGrid& grid, const Air& air, const Boundaries& boundaries, bool burns)
    : _layout(grid), _atmosphere(air, _layout), _boundaries(boundaries),
      _wind(Atmosphere::windWithin(air, boundaries)), _burns(burns), _bricks(_layout.brickCount()) {
    for (int side = 0; side < 6; ++side) {
        _sideStarts[side] = _boundaryVelocities.size();
        _boundaryVelocities.resize(boundaryIndex(side, _layout.cells));
    }
}

GasGrid::GasGrid(const GasGrid& other) : _boundaries(other._boundaries) {
    *this = other;
}

GasGrid& GasGrid::operator=(const GasGrid& other) {
    if (this == &other)
        return *this;
    _layout = other._layout;
    _atmosphere = other._atmosphere;
    _boundaries = other._boundaries;
    _wind = other._wind;
    _burns = other._burns;
    _boundaryVelocities = other._boundaryVelocities;
    _sideStarts = other._sideStarts;
    _bricks.assign(other._bricks.size(), nullptr);
    _order.clear();
    _activeCells = 0;
    for (const int index : other._order)
        allocate(index);
    tbb::parallel_for(std::size_t(0), _order.size(), [&](std::size_t i) {
        *_bricks[_order[i]] = *other._bricks[_order[i]];
        if (_burns)
            *fire(_order[i]) = *other.fire(_order[i]);
    });
    return *this;
}

std::vector<int> GasGrid::activeBricks() const {
    std::vector<int> indices = _order;
    std::ranges::sort(indices);
    return indices;
}

void GasGrid::allocate(int index) {
    const std::size_t bytes = sizeof(Brick) + (_burns ? sizeof(FireBrick) : 0);
    const std::size_t perSlab = kHugePageBytes / bytes;
    const std::size_t slot = _order.size();
    if (slot == _slabs.size() * perSlab)
        _slabs.emplace_back(kHugePageBytes);
    _bricks[index] = ::new (&_slabs[slot / perSlab][slot % perSlab * bytes]) Brick;
    _order.push_back(index);
    _activeCells += _layout.extent(index).prod();
}

void GasGrid::activate(const std::vector<int>& indices) {
    const std::size_t firstNew = _order.size();
    for (const int index : indices)
        if (_bricks[index] == nullptr)
            allocate(index);
    tbb::parallel_for(firstNew, _order.size(), [&](std::size_t i) {
        const int index = _order[i];
        for (int z = 0; z < kBrickDepth; ++z)
            std::fill_n(&_bricks[index]->rows[std::ptrdiff_t(z) * kLanes], kLanes,
                        _atmosphere.row(_layout.firstCell(index).z() + z));
        if (_burns)
            *fire(index) = {};
    });
}

void GasGrid::activate(const Vec3i& first, const Vec3i& last) {
    std::vector<int> indices;
    _layout.forEachBrickIn(first, last, [&](int index) {
        if (_bricks[index] == nullptr)
            indices.push_back(index);
    });
    if (!indices.empty())
        activate(indices);
}

void GasGrid::keepOnly(const CellRange& cells) {
    if (cells.contains(_layout.allCells()))
        return activate(cells.min(), cells.max());
    GasGrid kept(_layout, _atmosphere.air(), _boundaries, _burns);
    kept.activate(cells.min(), cells.max());
    tbb::parallel_for(std::size_t(0), kept._order.size(), [&](std::size_t i) {
        const int index = kept._order[i];
        if (_bricks[index] == nullptr)
            return;
        const CellRange some =
            cells.intersection(_layout.cellsOf(index)).translated(-_layout.firstCell(index));
        const auto copy = [&](const auto& from, auto& to) {
            for (std::size_t field = 0; field < std::size(from.field); ++field)
                std::copy_n(from.field[field] + some.min().x(), some.sizes().x() + 1,
                            to.field[field] + some.min().x());
        };
        forEachIndex({0, some.min().y(), some.min().z()}, {0, some.max().y(), some.max().z()},
                     [&](const Vec3i& at) {
                         const int row = at.z() * kLanes + at.y();
                         copy(_bricks[index]->rows[row], kept._bricks[index]->rows[row]);
                         if (_burns)
                             copy(fire(index)->rows[row], kept.fire(index)->rows[row]);
                     });
    });
    *this = std::move(kept);
}

void GasGrid::startWind() {
    activate(Vec3i::Zero(), _layout.cells);
    tbb::parallel_for(0, _layout.cells.z(), [&](int z) {
        Conserved air = _atmosphere.conserved(z);
        air.segment<3>(kMomentumX) = air[kDensity] * _wind;
        air[kEnergy] += kineticEnergy(air);
        forEachIndex({0, 0, z}, {_layout.cells.x() - 1, _layout.cells.y() - 1, z},
                     [&](const Vec3i& cell) { set(cell, air); });
    });
}

void GasGrid::setAir(const Air& air) {
    _atmosphere = Atmosphere(air, _layout);
    _wind = Atmosphere::windWithin(air, _boundaries);
}

void GasGrid::accelerate(const Vec3& change) {
    activate(Vec3i::Zero(), _layout.cells);
    tbb::parallel_for(0, _layout.brickCount(), [&](int index) {
        _layout.forEachVoxel(index, [&](const Vec3i&, int i) {
            GasRow& row = _bricks[index]->rows[i / kLanes];
            for (int axis = 0; axis < 3; ++axis) {
                float& momentum = row.field[kMomentumX + axis][i % kLanes];
                const float gained = row.field[kDensity][i % kLanes] * float(change[axis]);
                row.field[kEnergy][i % kLanes] += (momentum + gained / 2) * float(change[axis]);
                momentum += gained;
            }
        });
    });
}

Conserved GasGrid::at(const Vec3i& cell) const {
    const CellAddress address = _layout.address(cell);
    if (_bricks[address.brick] == nullptr)
        return _atmosphere.conserved(cell.z());
    const GasRow& row = _bricks[address.brick]->rows[address.row()];
    Conserved gas = Conserved::Zero();
    for (int field = 0; field < kFieldCount; ++field)
        gas[field] = row.field[field][address.lane()];
    for (int field = 0; _burns && field < kFireFieldCount; ++field)
        gas[kFieldCount + field] = fire(address.brick)->rows[address.row()].field[field][address.lane()];
    return gas;
}

void GasGrid::set(const Vec3i& cell, const Conserved& gas) {
    const CellAddress address = _layout.address(cell);
    if (_bricks[address.brick] == nullptr)
        activate({address.brick});
    GasRow& row = _bricks[address.brick]->rows[address.row()];
    for (int field = 0; field < kFieldCount; ++field)
        row.field[field][address.lane()] = float(gas[field]);
    for (int field = 0; _burns && field < kFireFieldCount; ++field)
        fire(address.brick)->rows[address.row()].field[field][address.lane()] =
            float(gas[kFieldCount + field]);
    // Rounding must not leave fast, cold gas with no internal energy.
    row.field[kEnergy][address.lane()] =
        float(std::max(gas[kEnergy], (1.0 + kLeastHeatOverKinetic) * kineticEnergy(gas)));
}

} // namespace brisance
