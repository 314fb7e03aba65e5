#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

namespace brisance {

/// Where the voxels are. In grid space a voxel is 1 wide and whole numbers name voxel centres.
struct VoxelGrid {
    Vec3 origin{0, 0, 0}; ///< The low corner of the first voxel.
    double voxel = 1;
    Vec3i cells{1, 1, 1};

    static VoxelGrid of(const Domain& domain) {
        return {domain.min, domain.voxelSize(), domain.cellCounts().cast<int>()};
    }

    Vec3 worldFromGrid(const Vec3& at) const { return origin + voxel * (at + Vec3::Constant(0.5)); }
    Vec3 gridFromWorld(const Vec3& point) const { return (point - origin) / voxel - Vec3::Constant(0.5); }
    Vec3 centre(const Vec3i& cell) const { return worldFromGrid(cell.cast<double>()); }
    /// The cell that holds the point, or the nearest one.
    Vec3i cellAt(const Vec3& point) const {
        return ((point - origin) / voxel)
            .array()
            .floor()
            .max(0.0)
            .min(cells.cast<double>().array() - 1)
            .cast<int>();
    }
    bool contains(const Vec3i& cell) const {
        return (cell.array() >= 0).all() && (cell.array() < cells.array()).all();
    }
    Box bounds() const { return {origin, origin + voxel * cells.cast<double>()}; }
    CellRange allCells() const { return {Vec3i::Zero(), cells - Vec3i::Ones()}; }
    double cellVolume() const { return voxel * voxel * voxel; }
    std::int64_t cellCount() const { return cells.cast<std::int64_t>().prod(); }
    bool operator==(const VoxelGrid&) const = default;
};

/// The grid of voxels of that size that covers the box.
inline VoxelGrid gridOver(const Box& box, double voxel) {
    constexpr double kRoundingSlack = 1e-6; // Voxels. Rounding alone must not add a layer.
    return {box.min(), voxel,
            (box.sizes() / voxel - Vec3::Constant(kRoundingSlack)).array().ceil().max(2.0).cast<int>()};
}

} // namespace brisance
