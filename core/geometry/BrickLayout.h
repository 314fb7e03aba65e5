#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// A brick is 16 voxels along X, to fill the widest vector, and 16 along Y, so that a plane transposes onto
/// itself for the sweep along X.
inline constexpr int kLanes = 16;
inline constexpr int kBrickDepth = 8;
inline constexpr std::array<int, 3> kBrickSize{kLanes, kLanes, kBrickDepth};
inline constexpr int kBrickRows = kLanes * kBrickDepth;
inline constexpr int kBrickCells = kLanes * kBrickRows;

/// A voxel by its brick and its place there: x fastest, then y, then z.
struct CellAddress {
    int brick = 0;
    int cell = 0;
    int row() const { return cell / kLanes; }
    int lane() const { return cell % kLanes; }
};

/// The grid cut into bricks. Those at the high sides may reach past it; the voxels there stay ambient.
struct BrickLayout : VoxelGrid {
    Vec3i bricks{1, 1, 1};

    BrickLayout() = default;
    explicit BrickLayout(const VoxelGrid& grid);

    static Vec3i brickSize() { return {kLanes, kLanes, kBrickDepth}; }
    static Vec3i brickOf(const Vec3i& cell) {
        return {cell.x() / kLanes, cell.y() / kLanes, cell.z() / kBrickDepth};
    }
    static Vec3i offsetOf(int cell) {
        return {cell % kLanes, cell / kLanes % kLanes, cell / (kLanes * kLanes)};
    }

    int brickCount() const { return bricks.x() * bricks.y() * bricks.z(); }
    int indexOf(const Vec3i& brick) const {
        return (brick.z() * bricks.y() + brick.y()) * bricks.x() + brick.x();
    }
    Vec3i brickAt(int index) const {
        return {index % bricks.x(), index / bricks.x() % bricks.y(), index / (bricks.x() * bricks.y())};
    }
    Vec3i firstCell(int brick) const { return brickAt(brick).cwiseProduct(brickSize()); }
    /// How many of the brick's voxels along each axis are within the grid.
    Vec3i extent(int brick) const;
    CellRange cellsOf(int brick) const;

    CellAddress address(const Vec3i& cell) const {
        return {indexOf(brickOf(cell)),
                (cell.z() % kBrickDepth * kLanes + cell.y() % kLanes) * kLanes + cell.x() % kLanes};
    }

    /// Calls visit(cell, its place in the brick) for each voxel of the brick that is in the range.
    template <class Visit>
    void forEachVoxel(int brick, const CellRange& range, Visit&& visit) const {
        const CellRange all = cellsOf(brick);
        const CellRange some = all.intersection(range);
        forEachIndex(some.min(), some.max(), [&](const Vec3i& cell) {
            const Vec3i at = cell - all.min();
            visit(cell, (at.z() * kLanes + at.y()) * kLanes + at.x());
        });
    }
    template <class Visit>
    void forEachVoxel(int brick, Visit&& visit) const {
        forEachVoxel(brick, allCells(), visit);
    }

    /// Calls visit(index) for each brick that holds any of the voxels from `first` to `last`.
    template <class Visit>
    void forEachBrickIn(const Vec3i& first, const Vec3i& last, Visit&& visit) const {
        forEachIndex(brickOf(first.cwiseMax(0)), brickOf(last.cwiseMin(cells - Vec3i::Ones())),
                     [&](const Vec3i& brick) { visit(indexOf(brick)); });
    }
};

/// The step to the neighbour across a side: side = 2 × axis + (1 if high).
inline Vec3i stepAcross(int side) {
    return Vec3i::Unit(side / 2) * (side % 2 == 1 ? 1 : -1);
}

} // namespace brisance
