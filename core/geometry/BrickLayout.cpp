#include "core/geometry/BrickLayout.h"

namespace brisance {

BrickLayout::BrickLayout(const VoxelGrid& grid)
    : VoxelGrid(grid), bricks(brickOf(cells - Vec3i::Ones()) + Vec3i::Ones()) {}

Vec3i BrickLayout::extent(int brick) const {
    return (cells - firstCell(brick)).cwiseMin(brickSize());
}

CellRange BrickLayout::cellsOf(int brick) const {
    return {firstCell(brick), firstCell(brick) + extent(brick) - Vec3i::Ones()};
}

} // namespace brisance
