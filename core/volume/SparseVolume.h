#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/volume/BrickSet.h"

namespace brisance {

/// Voxels are in the order of BrickSet::placeOf.
struct VolumeBrick {
    using Values = std::array<float, BrickSet::kVoxels>;
    /// Velocity is kept for blocks of 2³ voxels: this many along a side.
    static constexpr int kVelocitySide = BrickSet::kSide / 2;
    static constexpr int kVelocities = kVelocitySide * kVelocitySide * kVelocitySide;

    Values smoke;                                           ///< Detonation products and soot, kg/m³.
    Values temperature;                                     ///< K
    Values flame;                                           ///< The heat being released, MW/m³.
    Values dust;                                            ///< kg/m³
    std::array<std::array<float, kVelocities>, 3> velocity; ///< m/s, an axis at a time.

    /// Where the velocity of a voxel of the brick is.
    static int blockOf(const Vec3i& voxel) {
        return voxel.x() / 2 + kVelocitySide * (voxel.y() / 2 + kVelocitySide * (voxel.z() / 2));
    }
    /// Of the block that holds the voxel.
    Vec3f velocityAt(int place) const {
        const int i = blockOf(BrickSet::offsetOf(place));
        return {velocity[0][i], velocity[1][i], velocity[2][i]};
    }
};

/// Fire, smoke and dust in sparse bricks. All other space is clear air.
struct SparseVolume {
    Vec3 origin{0, 0, 0}; ///< The low corner of voxel (0, 0, 0). Voxels may have negative indices.
    double voxel = 1;     ///< m
    float airTemperature = 290;
    BrickSet set;
    HugeVector<VolumeBrick> bricks; ///< In the set's order. New ones are not cleared.

    Vec3 centre(const Vec3i& cell) const {
        return origin + voxel * (cell.cast<double>() + Vec3::Constant(0.5));
    }
    /// Around its bricks. Empty if there are none.
    Box bounds() const;
};

} // namespace brisance
