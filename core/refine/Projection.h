#pragma once // Internal: see app/api.

#include "core/refine/FineGas.h"

namespace brisance {

/// The pressure solve of the fine gas: one multigrid V-cycle, whose levels hold 8³, 4³, 2³ and 1 values for
/// each brick. What a cycle leaves is still in the velocity at the next step, and is solved for then. The
/// pressure is 0 beyond the bricks, except at hard sides.
struct Projection {
    static constexpr int kLevels = 4;
    struct Level {
        HugeVector<float> source;
        HugeVector<float> pressure;
        HugeVector<float> scratch;
    };
    /// In place of a neighbour's index. Open air is BrickSet::kAbsent.
    static constexpr int kHardSide = -2;

    /// Floats at each end of a field: a kernel reads one past a brick, and discards it.
    static constexpr std::size_t kPadding = 16;

    static float* valuesOf(HugeVector<float>& field, int countInBrick, int brick) {
        return &field[kPadding + std::size_t(brick) * countInBrick];
    }

    /// `hardLimits` is the range of bricks that hard sides leave.
    void prepare(const BrickSet& set, const CellRange& hardLimits);
    /// The caller fills it with the divergence that each voxel should have, in m/s a voxel.
    float* divergence(int brick) { return valuesOf(levels[0].source, BrickSet::kVoxels, brick); }
    /// Gives the eddies that divergence, and stores the finished step.
    void project(const HugeVector<StepBrick>& step, HugeVector<FineBrick>& result);

    std::vector<std::array<int, 6>> neighbours; ///< By side: 2 × axis + (1 if high).
    std::array<Level, kLevels> levels;
};

} // namespace brisance
