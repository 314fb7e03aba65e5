#include "core/geometry/VoxelGrid.h"

namespace brisance {

VoxelGrid VoxelGrid::of(const Domain& domain) {
    return {domain.min, domain.voxelSize(), domain.cellCounts().cast<int>()};
}

Vec3i VoxelGrid::cellAt(const Vec3& point) const {
    return ((point - origin) / voxel)
        .array()
        .floor()
        .max(0.0)
        .min(cells.cast<double>().array() - 1)
        .cast<int>();
}

Box VoxelGrid::bounds() const {
    return {origin, origin + voxel * cells.cast<double>()};
}

VoxelGrid gridOver(const Box& box, double voxel) {
    constexpr double kRoundingSlack = 1e-6; // Voxels. Rounding alone must not add a layer.
    return {box.min(), voxel,
            (box.sizes() / voxel - Vec3::Constant(kRoundingSlack)).array().ceil().max(2.0).cast<int>()};
}

} // namespace brisance
