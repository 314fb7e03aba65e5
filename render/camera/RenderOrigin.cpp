#include "render/camera/RenderOrigin.h"

namespace brisance {

Vec3 renderOrigin(const VoxelGrid& grid) {
    // In voxels. Within this, a float is good to a two-thousandth of one.
    constexpr double near = 4096;
    if (grid.origin.cwiseAbs().maxCoeff() < near * grid.voxel)
        return Vec3::Zero();
    const double step = decadeOf(near / 4 * grid.voxel);
    return step * (grid.origin / step).array().round();
}

} // namespace brisance
