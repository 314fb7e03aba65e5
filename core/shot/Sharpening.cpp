#include "core/shot/Sharpening.h"

namespace brisance {
namespace {

/// Of the Laplacian. This much already doubles a pattern of single voxels.
constexpr float kMostSharpening = 0.1F;

struct Roughness {
    Eigen::Array4d slopes = Eigen::Array4d::Zero();     ///< The sum of the squared gradients.
    Eigen::Array4d curvatures = Eigen::Array4d::Zero(); ///< That of the squared Laplacians.
};

/// Of the voxels within each brick's outermost, which are sample enough.
Roughness roughnessOf(const ChannelVolume& volume) {
    constexpr int side = BrickSet::kSide;
    std::vector<Roughness> parts(volume.bricks.size());
    tbb::parallel_for(std::size_t(0), parts.size(), [&](std::size_t b) {
        Float4 slopes = Float4::Zero();
        Float4 curvatures = Float4::Zero();
        forEachIndex(Vec3i::Ones(), Vec3i::Constant(side - 2), [&](const Vec3i& at) {
            const Float4* own = &volume.bricks[b][BrickSet::placeOf(at)];
            Float4 laplacian = Float4::Zero();
            for (const int stride : {1, side, side * side}) {
                slopes += (own[stride] - *own).square();
                laplacian += own[stride] + own[-stride] - 2 * *own;
            }
            curvatures += laplacian.square();
        });
        parts[b] = {slopes.cast<double>(), curvatures.cast<double>()};
    });
    Roughness sum;
    for (const Roughness& part : parts)
        sum = {sum.slopes + part.slopes, sum.curvatures + part.curvatures};
    return sum;
}

} // namespace

void restoreSharpness(ChannelVolume& blend, const ChannelVolume& earlier, const ChannelVolume& later,
                      float share) {
    const Roughness had = roughnessOf(blend);
    const Eigen::Array4d wanted =
        roughnessOf(earlier).slopes.pow(1 - share) * roughnessOf(later).slopes.pow(share);
    // Taking k times the Laplacian away raises the root of the slopes by k × curvatures over that root.
    const Float4 amount =
        (((wanted * had.slopes).sqrt() - had.slopes) / (had.curvatures + std::numeric_limits<double>::min()))
            .max(0)
            .min(kMostSharpening)
            .cast<float>();
    if (amount.isZero(0))
        return;
    HugeVector<ChannelVolume::Values> sharpened(blend.bricks.size());
    tbb::parallel_for(0, blend.set.size(), [&](int b) {
        constexpr int side = BrickSet::kSide + 2;
        const Vec3i first = BrickSet::kSide * blend.set[b] - Vec3i::Ones();
        const Field3<Float4> window = blend.window({first, first + Vec3i::Constant(side - 1)});
        for (int i = 0; i < BrickSet::kVoxels; ++i) {
            const Float4* own = &window[BrickSet::offsetOf(i) + Vec3i::Ones()];
            Float4 laplacian = Float4::Zero();
            Float4 least = *own;
            for (const int stride : {1, side, side * side}) {
                laplacian += own[stride] + own[-stride] - 2 * *own;
                least = least.min(own[stride]).min(own[-stride]);
            }
            // No dark ring, and no negative smoke.
            sharpened[b][i] = (*own - amount * laplacian).max(least);
        }
    });
    blend.bricks = std::move(sharpened);
}

} // namespace brisance
