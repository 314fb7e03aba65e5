#include "core/refine/Blocks.h"

namespace brisance {

VoxelGrid blockGrid(const CellRange& bricks) {
    return {(BrickSet::kSide * bricks.min()).cast<double>(), kBlockSide,
            2 * (bricks.sizes() + Vec3i::Ones())};
}

constexpr float kShelterShare = 0.025F;
float shelterSigma(float scale) {
    return std::max(0.6F, kShelterShare * scale / kBlockSide);
}

} // namespace brisance
