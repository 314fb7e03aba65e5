#include "render/raytracer/surfaces/StainMap.h"

#include "core/support/Noise.h"

namespace brisance {

namespace {

/// A stain's radius, in spacings, so that each overlaps its neighbours.
constexpr float kStainRadius = 1.6F;
/// Walls are looked for this many spacings off a surface, so that its own curve hides nothing.
constexpr float kStainLift = 0.2F;
/// The shares of a surface's colour that full soot and full scorch take away.
constexpr float kSootDarkening = 0.88F;
const Colour kScorchDarkening(0.5F, 0.66F, 0.78F);

} // namespace

StainMap::StainMap(const std::vector<Stain>& stains, float spacing, Barriers barriers)
    : _barriers(std::move(barriers)), _reach(kStainRadius * spacing), _lift(kStainLift * spacing) {
    for (const Stain& stain : stains) {
        const Eigen::AlignedBox3f box(stain.position - Vec3f::Constant(_reach),
                                      stain.position + Vec3f::Constant(_reach));
        _bounds.extend(box);
        const Entry entry{stain, isWalled(stain)};
        forEachIndex(binOf(box.min()), binOf(box.max()),
                     [&](const Vec3i& bin) { _near[spatialHashKey(bin)].push_back(entry); });
    }
}

bool StainMap::isWalled(const Stain& stain) const {
    const Vec3 normal = stain.normal.cast<double>();
    const Vec3 middle = stain.position.cast<double>() + _lift * normal;
    const Vec3 u = _reach * normal.unitOrthogonal();
    const Vec3 v = normal.cross(u);
    bool walled = false;
    forEachIndex({-1, -1, 0}, {1, 1, 0}, [&](const Vec3i& way) {
        walled = walled || _barriers.separates(middle, middle + way.x() * u + way.y() * v);
    });
    return walled;
}

bool StainMap::reaches(const Entry& entry, const Vec3f& point, const Vec3f& normal) const {
    const Stain& stain = entry.stain;
    const bool isLevelWithIt = std::abs(stain.normal.dot(point - stain.position)) < _lift;
    return (isLevelWithIt && !entry.walled) ||
           !_barriers.separates((stain.position + _lift * stain.normal).cast<double>(),
                                (point + _lift * normal).cast<double>());
}

Colour StainMap::tint(const Vec3f& point, const Vec3f& normal) const {
    const auto found = _bounds.contains(point) ? _near.find(spatialHashKey(binOf(point))) : _near.end();
    if (found == _near.end())
        return Colour::Ones();
    Eigen::Array2f sum = Eigen::Array2f::Zero();
    float total = 0;
    for (const Entry& entry : found->second) {
        const Stain& stain = entry.stain;
        const float weight =
            square(std::max(0.0F, 1 - (stain.position - point).squaredNorm() / square(_reach))) *
            std::max(0.0F, stain.normal.dot(normal));
        if (weight == 0 || !reaches(entry, point, normal))
            continue;
        sum += weight * Eigen::Array2f(stain.soot, stain.scorch);
        total += weight;
    }
    // Clean patches are not listed, so a stain with few neighbours is at its edge.
    const float blotch = 1 + 0.25F * valueNoise(point / _reach) + 0.2F * valueNoise(3.1F * point / _reach);
    const Eigen::Array2f cover = (blotch * sum / std::max(total, 1.0F)).min(1);
    return (1 - kSootDarkening * cover[0]) * (1 - cover[1] * kScorchDarkening);
}

} // namespace brisance
