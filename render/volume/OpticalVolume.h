#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/volume/BrickSet.h"

namespace brisance {

/// Voxels are in the order of BrickSet::placeOf. Each value is weighted by the depth, so that clear air has
/// no say when they are averaged or interpolated.
struct OpticalBrick {
    using Values = Eigen::Array<float, BrickSet::kVoxels, 1>;
    Values depth; ///< Optical, across the voxel.
    Values heat;  ///< The depth times the temperature shown, in thousands of kelvin.
    Values dust;  ///< The part of the depth that is dust.
};

/// Fire, smoke and dust as light meets them, in sparse bricks.
struct OpticalVolume {
    static constexpr float kKelvinPerHeat = 1000;

    Vec3 origin{0, 0, 0}; ///< The low corner of voxel (0, 0, 0).
    double voxel = 1;
    BrickSet set;
    HugeVector<OpticalBrick> bricks;

    bool empty() const { return set.empty(); }
    /// Of the voxel at the low corner of all the bricks.
    Vec3i firstVoxel() const;
    /// How many voxels the bricks span.
    Vec3i extent() const;
    Vec3 corner() const;
};

/// Writes one of a volume's bricks, by its place in their list. It is called from several threads.
using BrickFiller = std::function<void(int index, OpticalBrick& brick)>;

/// From bricks of voxels that size, averaged over blocks of `coarsening`³ voxels: 1, 2, 4 or 8.
OpticalVolume makeOpticalVolume(const Vec3& origin, double voxel, const std::vector<Vec3i>& bricks,
                                int coarsening, const BrickFiller& fill);

} // namespace brisance
