#pragma once // Internal: see app/api.

#include "core/scene/Domain.h"

namespace brisance {

/// Where the voxels are. In grid space a voxel is 1 wide and whole numbers name voxel centres.
struct VoxelGrid {
    Vec3 origin{0, 0, 0}; ///< The low corner of the first voxel.
    double voxel = 1;
    Vec3i cells{1, 1, 1};

    static VoxelGrid of(const Domain& domain);

    Vec3 worldFromGrid(const Vec3& at) const { return origin + voxel * (at + Vec3::Constant(0.5)); }
    Vec3 gridFromWorld(const Vec3& point) const { return (point - origin) / voxel - Vec3::Constant(0.5); }
    Vec3 centre(const Vec3i& cell) const { return worldFromGrid(cell.cast<double>()); }
    /// The cell that holds the point, or the nearest one.
    Vec3i cellAt(const Vec3& point) const;
    bool contains(const Vec3i& cell) const {
        const auto holds = [&](int axis) { return cell[axis] >= 0 && cell[axis] < cells[axis]; };
        return holds(0) && holds(1) && holds(2);
    }
    Box bounds() const;
    CellRange allCells() const { return {Vec3i::Zero(), cells - Vec3i::Ones()}; }
    double cellVolume() const { return voxel * voxel * voxel; }
    std::int64_t cellCount() const { return std::int64_t(cells.x()) * cells.y() * cells.z(); }
    bool operator==(const VoxelGrid&) const = default;
};

/// The grid of voxels of that size that covers the box.
VoxelGrid gridOver(const Box& box, double voxel);

} // namespace brisance
