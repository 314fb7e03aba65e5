#pragma once // Internal: see app/api.

#include "core/refine/FineGas.h"

// Means over blocks of fine voxels: the scale at which the fine solve is compared with the bake.
namespace brisance {

inline constexpr int kBlockSide = 4;

/// The blocks of a range of bricks.
VoxelGrid blockGrid(const CellRange& bricks);

/// The mean of value(brick, place) over each block. The grid must cover the gas.
template <class Value>
Field3<Float4> blockMeans(const FineGas& gas, const VoxelGrid& grid, const Value& value) {
    Field3<Float4> means(grid, Float4::Zero());
    const Vec3i first = (grid.origin / kBlockSide).cast<int>();
    tbb::parallel_for(0, gas.set.size(), [&](int index) {
        forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& block) {
            const int corner = BrickSet::placeOf(kBlockSide * block);
            Float4 sum = Float4::Zero();
            for (int z = 0; z < kBlockSide; ++z)
                for (int y = 0; y < kBlockSide; ++y)
                    for (int x = 0; x < kBlockSide; ++x)
                        sum += value(gas.bricks[index],
                                     corner + x + BrickSet::kSide * (y + BrickSet::kSide * z));
            means[2 * gas.set[index] + block - first] = sum / float(kBlockSide * kBlockSide * kBlockSide);
        });
    });
    return means;
}

/// The blur, in blocks, that says how sheltered gas is in a fireball that many fine voxels wide.
float shelterSigma(float scale);

} // namespace brisance
