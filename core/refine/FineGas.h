#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/volume/Blur.h"
#include "core/volume/BrickSet.h"

// The refine solver measures lengths in its own voxels, from the low corner of the authored domain. Voxel i
// reaches from i to i + 1. So its numbers stay small however far the set is from the world's origin.
namespace brisance {

/// The four numbers of what the gas carries.
enum Carried {
    kFineSmoke, ///< kg/m³
    kFineHeat,  ///< K above the still air.
    kFineFlame, ///< MW/m³
    kFineDust,  ///< kg/m³
};

/// Records of four, so that one load serves every field at a tap of the interpolation.
struct alignas(64) FineBrick {
    using Records = std::array<Float4, BrickSet::kVoxels>;

    /// The velocity that the fine solve adds to the bake's, in m/s. The fourth number is 0.
    Records eddies;
    Records carried;
};

/// The whole state of the fine solve. Beyond its bricks is clear air, which moves as the bake says.
struct FineGas {
    BrickSet set;
    HugeVector<FineBrick> bricks;
};

using BrickField = std::array<float, BrickSet::kVoxels>;

/// A brick in the middle of a step, a field at a time.
struct alignas(64) StepBrick {
    std::array<BrickField, 4> carried;
    std::array<BrickField, 3> eddies;
    std::array<float, 16> padding; ///< A kernel reads one float past the eddies, and discards it.
};

/// Resizes a list whose contents are not needed, without holding the old and the new at once.
template <class T>
void resizeDiscarding(HugeVector<T>& list, std::size_t size) {
    if (size > list.capacity()) {
        list = HugeVector<T>();
        // Pages that are never touched cost nothing, and a plume grows at every step.
        list.reserve(size + size / 2);
    }
    list.resize(size);
}

} // namespace brisance
