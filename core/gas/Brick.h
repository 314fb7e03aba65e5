#pragma once // Internal: see app/api.

#include "core/gas/Gas.h"
#include "core/geometry/BrickLayout.h"

namespace brisance {

/// Sixteen voxels side by side, a field at a time.
struct alignas(64) GasRow {
    float field[kFieldCount][kLanes];
};

struct Brick {
    GasRow rows[kBrickRows]; ///< Y fastest, then Z.
};

struct alignas(64) FireRow {
    float field[kFireFieldCount][kLanes];
};

/// Beside each brick, in a scene with fuel.
struct FireBrick {
    FireRow rows[kBrickRows];
};

/// A row's field, for work that is too light to need a kernel.
using Lanes = Eigen::Array<float, kLanes, 1>;

} // namespace brisance
