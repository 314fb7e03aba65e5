#pragma once // Internal: see app/api.

#include "core/shot/Morph.h"

namespace brisance {

/// The gas of a frame that lies between two, as Frame takes it.
struct GasBetween {
    BrickLayout layout; ///< Around both frames' own.
    std::vector<int> bricks;
    HugeVector<FrameBrick> values;
};

/// The walls are in the world. Smoke and heat ride the gas, and pressure rides its own waves.
GasBetween gasBetween(const Interval& interval, const EndWalls& walls, const Vec3& wind);
/// Both frames must be refined.
SparseVolume refinedBetween(const Interval& interval, const EndWalls& walls, const Boundaries& boundaries);

} // namespace brisance
