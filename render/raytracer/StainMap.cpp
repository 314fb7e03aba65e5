#include "render/raytracer/StainMap.h"

#include "core/support/Noise.h"

namespace brisance {

namespace {

/// A stain's radius, in spacings, so that each overlaps its neighbours.
constexpr float kStainRadius = 1.6F;
/// The shares of a surface's colour that full soot and full scorch take away.
constexpr float kSootDarkening = 0.88F;
const Colour kScorchDarkening(0.5F, 0.66F, 0.78F);

} // namespace

StainMap::StainMap(const std::vector<Stain>& stains, float spacing) : _reach(kStainRadius * spacing) {
    for (const Stain& stain : stains) {
        const Eigen::AlignedBox3f box(stain.position - Vec3f::Constant(_reach),
                                      stain.position + Vec3f::Constant(_reach));
        _bounds.extend(box);
        forEachIndex(binOf(box.min()), binOf(box.max()),
                     [&](const Vec3i& bin) { _near[spatialHashKey(bin)].push_back(stain); });
    }
}

Colour StainMap::tint(const Vec3f& point, const Vec3f& normal) const {
    const auto found = _bounds.contains(point) ? _near.find(spatialHashKey(binOf(point))) : _near.end();
    if (found == _near.end())
        return Colour::Ones();
    Eigen::Array2f sum = Eigen::Array2f::Zero();
    float total = 0;
    for (const Stain& stain : found->second) {
        const float weight =
            square(std::max(0.0F, 1 - (stain.position - point).squaredNorm() / square(_reach))) *
            std::max(0.0F, stain.normal.dot(normal));
        sum += weight * Eigen::Array2f(stain.soot, stain.scorch);
        total += weight;
    }
    // Clean patches are not listed, so a stain with few neighbours is at its edge.
    const float blotch = 1 + 0.25F * valueNoise(point / _reach) + 0.2F * valueNoise(3.1F * point / _reach);
    const Eigen::Array2f cover = (blotch * sum / std::max(total, 1.0F)).min(1);
    return (1 - kSootDarkening * cover[0]) * (1 - cover[1] * kScorchDarkening);
}

} // namespace brisance
