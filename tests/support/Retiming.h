#pragma once

#include "core/cache/Frame.h"
#include "core/stage/Stage.h"

#include <array>

namespace brisance {

/// A frame's smoke, its temperature over the air's, and its overpressure, on a grid that others share. A
/// refined frame gives its finer volume, and no pressure.
struct DenseGas {
    enum Field { kSmoke, kHeat, kPressure };

    DenseGas(const Frame& frame, const VoxelGrid& grid);

    /// The root of the summed squares of the differences.
    double distanceTo(const DenseGas& other, Field field) const;
    /// The same, of the steps from each voxel to the next.
    double sharpness(Field field) const;
    /// That share of the way to the other, as a dissolve has it.
    DenseGas dissolvedInto(const DenseGas& other, float share) const;

    Vec3i cells;
    std::array<Eigen::ArrayXf, 3> fields;
};

/// Frames made between every `gap`th of a bake's, against those that it has there.
struct RetimeError {
    double overDissolve = 0;   ///< The summed errors, over those of a dissolve.
    double leastSharpness = 0; ///< Over the true frame's, as is the next.
    double mostSharpness = 0;
};

/// From the bake's frame `first` on.
RetimeError retimeError(const Stage& stage, const Path& cache, DenseGas::Field field, int first, int gap);

} // namespace brisance
