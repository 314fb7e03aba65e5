#include "core/volume/SparseVolume.h"

namespace brisance {

Box SparseVolume::bounds() const {
    const double side = voxel * BrickSet::kSide;
    return set.empty() ? Box()
                       : Box(origin + side * set.bounds().min().cast<double>(),
                             origin + side * (set.bounds().max() + Vec3i::Ones()).cast<double>());
}

} // namespace brisance
