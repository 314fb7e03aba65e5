#include "render/flipbook/Framing.h"

namespace brisance {
namespace {

/// The gutter's share of a tile's shorter side, and its least width in pixels.
constexpr float kGutterShare = 1 / 80.0F;
constexpr float kLeastGutter = 1.5F;
/// A tile that follows is steadied over about this share of the flipbook, or it would shake with each wisp.
constexpr double kSteadyingShare = 0.12;
/// And over at least this many tiles, since one motion vector serves for the steps into a tile and out of it.
constexpr double kLeastSteadyingTiles = 2;

/// The extents' centres at that tile, smoothed by a Gaussian-weighted straight line, which does not lag at
/// the ends as a mean would.
PlanePoint steadiedCentre(const std::vector<PlaneBox>& extents, int tile) {
    // Far tiles keep a little weight, in case all the near ones are empty.
    constexpr double kFarWeight = 1e-6;
    const double reach = std::max(kLeastSteadyingTiles, kSteadyingShare * double(extents.size()));
    Eigen::Matrix2d normal = Eigen::Vector2d(0, square(kFarWeight)).asDiagonal();
    Eigen::Matrix2d sums = Eigen::Matrix2d::Zero();
    for (int other = 0; other < int(extents.size()); ++other) {
        if (extents[other].isEmpty())
            continue;
        const Eigen::Vector2d basis(1, (other - tile) / reach);
        const double weight = std::exp(-square(basis[1]) / 2) + kFarWeight;
        normal += weight * basis * basis.transpose();
        sums += weight * basis * extents[other].center().cast<double>().transpose();
    }
    return (normal.inverse() * sums).row(0).transpose().cast<float>();
}

} // namespace

Framing frameExtents(const std::vector<PlaneBox>& extents, const FlipbookSettings& settings) {
    Framing framing;
    PlaneBox all; // From each tile's centre.
    for (int tile = 0; tile < int(extents.size()); ++tile) {
        framing.centres.push_back(settings.follows ? steadiedCentre(extents, tile) : PlanePoint(0, 0));
        if (!extents[tile].isEmpty())
            all.extend(extents[tile].translated(-framing.centres.back().matrix()));
    }
    for (PlanePoint& centre : framing.centres)
        centre += all.center().array();
    const PlanePoint pixels(settings.tileWidth(), settings.tileHeight());
    framing.gutter = std::max(kLeastGutter, kGutterShare * pixels.minCoeff());
    framing.pixel = (all.sizes().array() / (pixels - 4 * framing.gutter)).maxCoeff();
    return framing;
}

} // namespace brisance
