#include "core/gas/walls/Walls.h"

#include <tbb/parallel_for_each.h>

namespace brisance {

void Walls::place(int owner, Footprint footprint) {
    Footprint& placed = _footprints[owner];
    for (const auto& [index, part] : placed) {
        _ownersInBrick[index].erase(owner);
        _changed.insert(index);
    }
    placed = std::move(footprint);
    for (const auto& [index, part] : placed) {
        _ownersInBrick[index].insert(owner);
        _changed.insert(index);
    }
}

void Walls::update(const std::function<void(const Replaced&)>& settle) {
    Replaced replaced;
    for (const int index : _changed)
        replaced[index] = std::move(_bricks[index]);
    const std::vector<int> changed(_changed.begin(), _changed.end());
    tbb::parallel_for_each(changed, [&](int index) {
        std::vector<WallBrick::Source> sources;
        for (const int owner : _ownersInBrick.at(index))
            sources.push_back({owner, &_footprints.at(owner).at(index)});
        if (!sources.empty())
            _bricks[index] = std::make_unique<WallBrick>(sources);
    });
    _staleRows = std::exchange(_changed, {});

    for (const auto& [index, old] : replaced) {
        markNeighbours(index, old.get());
        markNeighbours(index, brick(index));
    }
    if (settle)
        settle(replaced);
    drawStaleRows();
}

void Walls::followSections(const std::vector<int>& bricks) {
    for (const int index : bricks) {
        const WallBrick* walls = brick(index);
        const auto hasChanged = [&](const CutCell& cell) {
            return std::ranges::any_of(std::array{0, 1, 2}, [&](int axis) {
                const CellAddress place = sweepPlace(axis, cell.cell);
                return walls->row(axis, place.row())->section[place.lane()] != cell.section(axis);
            });
        };
        if (walls != nullptr && std::ranges::any_of(walls->cuts(), hasChanged)) {
            _staleRows.insert(index);
            markNeighbours(index, walls);
        }
    }
    drawStaleRows();
}

/// A cut voxel at a brick's edge narrows a face of the next brick.
void Walls::markNeighbours(int index, const WallBrick* walls) {
    if (walls == nullptr)
        return;
    const Vec3i first = _layout.firstCell(index);
    CellRange reach;
    for (const CutCell& cell : walls->cuts())
        reach.extend(first + BrickLayout::offsetOf(cell.cell));
    for (int side = 0; side < 6 && !reach.isEmpty(); ++side)
        if (const Vec3i beyond = (side % 2 == 1 ? reach.max() : reach.min()) + stepAcross(side);
            _layout.contains(beyond))
            _staleRows.insert(_layout.address(beyond).brick);
}

void Walls::drawStaleRows() {
    const std::vector<int> stale(_staleRows.begin(), _staleRows.end());
    _staleRows.clear();
    for (const int index : stale)
        if (!_bricks[index])
            _bricks[index] = std::make_unique<WallBrick>(std::vector<WallBrick::Source>());
    tbb::parallel_for_each(stale, [&](int index) { drawRows(index); });
}

void Walls::drawRows(int index) {
    WallBrick& walls = *_bricks[index];
    const Vec3i first = _layout.firstCell(index);
    const auto setAperture = [&](int cell, int side, float value) {
        const CellAddress place = sweepPlace(side / 2, cell);
        walls.addRow(side / 2, place.row()).aperture[side % 2][place.lane()] = value;
    };
    // Gives a plain voxel of this brick its share of a face that a cut voxel narrows.
    const auto narrowNeighbour = [&](const Vec3i& cell, const CutCell& narrow, int side) {
        const Vec3i neighbour = cell + stepAcross(side);
        if ((narrow.section(side / 2) >= 1 && !narrow.isClosed(side)) || !_layout.contains(neighbour))
            return;
        if (const CellAddress address = _layout.address(neighbour); address.brick == index)
            setAperture(address.cell, side ^ 1, aperture(neighbour, side ^ 1));
    };

    walls.clearRows();
    forEachSetBit(walls.solid(), [&](int cell) {
        for (int side = 0; side < 6; ++side)
            setAperture(cell, side, 0);
    });
    for (const CutCell& own : walls.cuts()) {
        const Vec3i cell = first + BrickLayout::offsetOf(own.cell);
        for (int side = 0; side < 6; ++side) {
            const CellAddress place = sweepPlace(side / 2, own.cell);
            WallRow& row = walls.addRow(side / 2, place.row());
            row.volume[place.lane()] = own.volume;
            row.section[place.lane()] = own.section(side / 2);
            row.aperture[side % 2][place.lane()] = aperture(cell, side);
            narrowNeighbour(cell, own, side);
        }
    }
    for (int side = 0; side < 6; ++side) {
        const Vec3i beyond = first + stepAcross(side).cwiseProduct(BrickLayout::brickSize());
        if (const WallBrick* next = _layout.contains(beyond) ? brick(_layout.address(beyond).brick) : nullptr)
            for (const CutCell& other : next->cuts())
                narrowNeighbour(beyond + BrickLayout::offsetOf(other.cell), other, side ^ 1);
    }
}

float Walls::aperture(const Vec3i& cell, int side) const {
    const Vec3i neighbour = cell + stepAcross(side);
    const CutCell* own = cut(cell);
    const float section = own != nullptr ? own->section(side / 2) : 1;
    if (own != nullptr && own->isClosed(side))
        return 0;
    if (!_layout.contains(neighbour))
        return section;
    const CutCell* other = cut(neighbour);
    if (other == nullptr)
        return isSolid(neighbour) ? 0 : std::min(section, 1.0F);
    return other->isClosed(side ^ 1) ? 0 : std::min(section, other->section(side / 2));
}

bool Walls::isSolid(const Vec3i& cell) const {
    const CellAddress address = _layout.address(cell);
    return _bricks[address.brick] && _bricks[address.brick]->isSolid(address.cell);
}

const CutCell* Walls::cut(const Vec3i& cell) const {
    const CellAddress address = _layout.address(cell);
    return _bricks[address.brick] ? _bricks[address.brick]->cut(address.cell) : nullptr;
}

CutCell& Walls::addCut(const Vec3i& cell) {
    const CellAddress address = _layout.address(cell);
    if (!_bricks[address.brick])
        _bricks[address.brick] = std::make_unique<WallBrick>(std::vector<WallBrick::Source>());
    _staleRows.insert(address.brick);
    return _bricks[address.brick]->addCut(address.cell);
}

double Walls::volume(const Vec3i& cell) const {
    const CutCell* partial = cut(cell);
    return partial != nullptr ? partial->volume : isSolid(cell) ? 0 : 1;
}

bool Walls::isOpen(const Vec3i& cell, int side) const {
    return _layout.contains(cell + stepAcross(side)) && !isSolid(cell) && aperture(cell, side) > 0;
}

} // namespace brisance
