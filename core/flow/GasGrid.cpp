#include "core/flow/GasGrid.h"

#include <sys/mman.h>
#include <tbb/parallel_for.h>

#include <algorithm>

namespace brisance {
namespace {

// Bricks come in huge pages: the sweep along Z would otherwise miss the TLB on every row.
constexpr std::size_t kSlabBytes = std::size_t(2) << 20;
constexpr std::size_t kBricksPerSlab = kSlabBytes / sizeof(Brick);

} // namespace

void GasGrid::FreeSlab::operator()(Brick* slab) const {
    ::operator delete(slab, std::align_val_t(kSlabBytes));
}

GasGrid::GasGrid(const VoxelGrid& grid, const Air& air, const Boundaries& boundaries)
    : _layout(grid), _atmosphere(air, _layout), _boundaries(boundaries), _bricks(_layout.brickCount()) {
    for (int side = 0; side < 6; ++side) {
        _sideStarts[side] = _yielding.size();
        _yielding.resize(yieldingIndex(side, _layout.cells));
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
    _yielding = other._yielding;
    _sideStarts = other._sideStarts;
    _bricks.assign(other._bricks.size(), nullptr);
    _order.clear();
    _activeCells = 0;
    for (const int index : other._order)
        allocate(index);
    tbb::parallel_for(std::size_t(0), _order.size(),
                      [&](std::size_t i) { *_bricks[_order[i]] = *other._bricks[_order[i]]; });
    return *this;
}

std::vector<int> GasGrid::activeBricks() const {
    std::vector<int> indices = _order;
    std::ranges::sort(indices);
    return indices;
}

void GasGrid::allocate(int index) {
    const std::size_t slot = _order.size();
    if (slot == _slabs.size() * kBricksPerSlab) {
        _slabs.emplace_back(static_cast<Brick*>(::operator new(kSlabBytes, std::align_val_t(kSlabBytes))));
        ::madvise(_slabs.back().get(), kSlabBytes, MADV_HUGEPAGE);
    }
    _bricks[index] = _slabs[slot / kBricksPerSlab].get() + slot % kBricksPerSlab;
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

Conserved GasGrid::at(const Vec3i& cell) const {
    const CellAddress address = _layout.address(cell);
    if (_bricks[address.brick] == nullptr)
        return _atmosphere.conserved(cell.z());
    const GasRow& row = _bricks[address.brick]->rows[address.row()];
    Conserved gas;
    for (int field = 0; field < kFieldCount; ++field)
        gas[field] = row.field[field][address.lane()];
    return gas;
}

void GasGrid::set(const Vec3i& cell, const Conserved& gas) {
    const CellAddress address = _layout.address(cell);
    if (_bricks[address.brick] == nullptr)
        activate({address.brick});
    GasRow& row = _bricks[address.brick]->rows[address.row()];
    for (int field = 0; field < kFieldCount; ++field)
        row.field[field][address.lane()] = float(gas[field]);
    // Rounding must not take the heat of fast, cold gas.
    row.field[kEnergy][address.lane()] =
        float(std::max(gas[kEnergy], (1.0 + kLeastHeatOverKinetic) * kineticEnergy(gas)));
}

} // namespace brisance
