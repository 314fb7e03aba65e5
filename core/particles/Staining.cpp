#include "core/particles/Staining.h"

#include "core/support/Noise.h"

namespace brisance {
namespace {

/// The optical depth that a kilogram of smoke in a cubic metre leaves in a second.
constexpr double kSootRate = 12;
/// Gas starts to scorch at the first temperature, and at the second adds an optical depth of 1 in a second.
constexpr double kScorchFrom = 500;
constexpr double kScorchAt = 900;
/// An optical depth in a second that would not show in minutes, and is not worth a look for walls.
constexpr double kFaintestStaining = 3e-5;
/// Stains fade toward a free side over this share of the box's width. Noise with features of about that
/// size takes up to the second share of it away, so that the fade has no straight contour.
constexpr double kStainFadeShare = 0.2;
constexpr double kStainFadeRaggedness = 0.45;

/// No stain is laid beyond the box's free sides, so this falls from 1 well within them to 0 at them.
float fadeAtSides(const Vec3& point, const Domain& domain) {
    const Box box = VoxelGrid::of(domain).bounds();
    const Vec3 width = kStainFadeShare * box.sizes();
    const Vec3 low = (point - box.min()).cwiseQuotient(width);
    const Vec3 high = (box.max() - point).cwiseQuotient(width);
    const Vec3f place = low.cast<float>();
    const double noise = (2 * valueNoise(1.5F * place) + valueNoise(3.7F * place.reverse())) / 3;
    const double bite = kStainFadeRaggedness * (1 + noise) / 2;
    // The distance from an inner box, whose contours have round corners.
    Vec3 beyond = Vec3::Zero();
    for (int side = 0; side < 6; ++side)
        if (domain.boundaries[side] == Boundary::Free)
            beyond[side / 2] = std::max(beyond[side / 2], 1 - (side % 2 == 0 ? low : high)[side / 2]);
    const double kept = std::max(0.0, 1 - beyond.norm() / (1 - bite));
    return float(kept * kept * (3 - 2 * kept));
}

} // namespace

Staining::Staining(const PhysicalStage& stage, const Solids& solids) : _stage(stage), _solids(solids) {
    if (stage.scene.hasFuel() && stage.scene.burning.staining > 0)
        _sites = surfaceSites(stage, solids, true, [](const Object& object) { return !object.comesApart(); });
}

void Staining::advance(Depths& depths, const GasGrid& gas, std::int64_t step, double dt) const {
    depths.resize(_sites.size(), Eigen::Array2f::Zero());
    for (std::size_t i = step % kVisitEvery; i < _sites.size(); i += kVisitEvery) {
        const SurfaceSample patch = _sites[i].inWorld(_solids);
        const std::optional<Vec3i> cell = gasInFrontOf(patch, _solids.walls());
        if (!cell)
            continue;
        const GasState air = GasState::of(gas.at(*cell));
        const Eigen::Array2d rates(
            kSootRate * (air.products + air.fire[kSmoke]),
            square(std::max(0.0, air.temperature() - kScorchFrom) / (kScorchAt - kScorchFrom)));
        if ((rates < kFaintestStaining).all() ||
            isWalledOff(pointAbove(patch, _stage.grid.voxel), *cell, _solids))
            continue;
        depths[i] += (_stage.scene.burning.staining * kVisitEvery * dt * rates).cast<float>();
    }
}

std::vector<Stain> Staining::describe(const Depths& depths) const {
    std::vector<Stain> stains;
    for (std::size_t i = 0; i < std::min(depths.size(), _sites.size()); ++i) {
        if (depths[i].maxCoeff() < 0.01F)
            continue;
        const SurfaceSample patch = _sites[i].inWorld(_solids);
        Eigen::Array2f cover = 1 - (-depths[i]).exp();
        // A growing box follows the smoke to an object, and one that moves carries its stains away.
        const Domain& domain = _stage.scene.domain;
        if (const int body = _sites[i].body;
            body == SurfaceSite::kGround || (!domain.grow && !_solids.bodies()[body].moves()))
            cover *= fadeAtSides(patch.position, domain);
        if (cover.maxCoeff() == 0)
            continue;
        stains.push_back({patch.position.cast<float>(), patch.normal.cast<float>(), cover[0], cover[1]});
    }
    return stains;
}

} // namespace brisance
