#pragma once // Internal: see app/api.

#include "core/volume/Barriers.h"
#include "render/volume/OpticalVolume.h"

// The last step before a volume is lit and drawn: see Barriers::shareKept. The barriers are measured from
// where the volume is.
namespace brisance {

/// For trilinear interpolation.
template <class T>
Field3<T> sealed(Field3<T> field, const Barriers& barriers) {
    if (barriers.empty() || field.empty())
        return field;
    const VoxelGrid grid = field.grid();
    field.forEach([&](const Vec3i& cell, T& value) {
        bool holds = false;
        if constexpr (std::is_arithmetic_v<T>)
            holds = value > 0;
        else
            holds = (value > 0).any();
        if (holds)
            value *= barriers.shareKept(grid.centre(cell), grid.voxel, Barriers::kTrilinear);
    });
    return field;
}

OpticalVolume sealed(OpticalVolume volume, const Barriers& barriers,
                     Barriers::Filter filter = Barriers::kSpline);

} // namespace brisance
