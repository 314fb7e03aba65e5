#include "core/particles/debris/PuffVolume.h"

#include "core/volume/NoiseTile.h"

#include <map>

namespace brisance {
namespace {

/// A puff is even out to 0.7 of its radius, and then falls to nothing. That holds this many cubed radii.
constexpr float kPuffVolume = 2.76F;
/// A smaller puff than this, in voxels, would fall between their centres. It is spread, and keeps its mass.
constexpr float kLeastPuffRadius = 1.15F;
/// A puff lies on the floor with its middle this many radii above it, so that little of it is cut off.
constexpr float kRestingHeight = 0.6F;
/// Balls are warped by noise of this wavelength, by up to that much, in voxels.
constexpr float kWarpWavelength = 7;
constexpr float kMostWarp = 1.2F;
/// That would leave a large puff a ball. So longer waves tear each by this share of its radius, up to that
/// many voxels.
constexpr float kTearWavelength = 17;
constexpr float kTearShare = 0.6F;
constexpr float kMostTear = 4;
/// A puff that adds less than this, in kg/m³, hides nothing.
constexpr float kFaintestPuff = 2e-5F;
/// A BrickSet's table covers its bounding box, so puffs that have strayed this many bricks are left out.
constexpr float kFarthestBrick = 200;

float tearOf(const FramePuff& puff) {
    return std::min(kTearShare * puff.radius, kMostTear);
}

} // namespace

PuffVolume::PuffVolume(const DebrisFrame& debris, const Vec3& origin, double voxel, double floor,
                       const Barriers& barriers)
    : _barriers(barriers.measuredFrom(origin)), _voxel(voxel),
      _floor(float(std::max((floor - origin.z()) / voxel, -1e9))) {
    Vec3 middle = Vec3::Zero();
    for (const FramePuff& puff : debris.puffs)
        middle += puff.position.cast<double>() / double(debris.puffs.size());
    std::map<std::array<int, 3>, std::vector<std::uint32_t>> found;
    for (FramePuff puff : debris.puffs) {
        if (!((puff.position.cast<double>() - middle).cwiseAbs().maxCoeff() + puff.radius <
              kFarthestBrick * BrickSet::kSide * voxel))
            continue;
        const Vec3 place = debris.origin - origin + puff.position.cast<double>();
        puff.position = (place / voxel).cast<float>();
        puff.radius = std::max(float(puff.radius / voxel), kLeastPuffRadius);
        puff.position.z() = std::max(puff.position.z(), _floor + kRestingHeight * puff.radius);
        const auto perVolume = float(1 / (kPuffVolume * std::pow(puff.radius * voxel, 3)));
        puff.smoke *= perVolume;
        puff.dust *= perVolume;
        if (puff.smoke + puff.dust < kFaintestPuff)
            continue;
        const auto brickAt = [&](float offset) {
            Vec3f corner = puff.position.array() + offset;
            corner.z() = std::max(corner.z(), _floor);
            return BrickSet::brickOf(corner.array().floor().cast<int>());
        };
        const float reach = puff.radius + kMostWarp + tearOf(puff);
        forEachIndex(brickAt(-reach), brickAt(reach), [&](const Vec3i& at) {
            found[{at.z(), at.y(), at.x()}].push_back(std::uint32_t(_puffs.size()));
        });
        _puffs.push_back(puff);
        const bool walled = _barriers.mayTouch(voxel * puff.position.cast<double>(), voxel * reach);
        _walledMiddles.push_back(walled ? std::optional(place) : std::nullopt);
    }
    std::vector<Vec3i> bricks;
    for (auto& [at, puffs] : found) {
        bricks.emplace_back(at[2], at[1], at[0]);
        _puffsIn.push_back(std::move(puffs));
    }
    _bricks = BrickSet(std::move(bricks));
}

void PuffVolume::keepSeenFrom(const Vec3& middle, const Vec3i& brick, BrickValues& weight) const {
    const VoxelGrid grid{_voxel * BrickSet::kSide * brick.cast<double>(), _voxel,
                         Vec3i::Constant(BrickSet::kSide)};
    if (!_barriers.mayTouch(grid.bounds().extend(middle)))
        return;
    for (int i = 0; i < BrickSet::kVoxels; ++i)
        if (weight[i] > 0 && _barriers.separates(middle, grid.centre(BrickSet::offsetOf(i))))
            weight[i] = 0;
}

void PuffVolume::addTo(VolumeBrick& brick, const Vec3i& at, float airTemperature) const {
    const int index = _bricks.find(at);
    if (index == BrickSet::kAbsent)
        return;
    std::array<BrickValues, 3> points;
    std::array<BrickValues, 3> tears;
    BrickValues above;
    for (int i = 0; i < BrickSet::kVoxels; ++i) {
        const Vec3f centre = (BrickSet::kSide * at + BrickSet::offsetOf(i)).cast<float>().array() + 0.5F;
        const Float4 noise = NoiseTile::shared().at(centre * (NoiseTile::kWavelength / kWarpWavelength));
        const Float4 tear =
            NoiseTile::shared().at(centre.reverse() * (NoiseTile::kWavelength / kTearWavelength));
        for (int axis = 0; axis < 3; ++axis) {
            points[axis][i] = centre[axis] + kMostWarp * std::clamp(noise[axis] / 2, -1.0F, 1.0F);
            tears[axis][i] = std::clamp(tear[axis] / 2, -1.0F, 1.0F);
        }
        above[i] = centre.z() > _floor ? 1 : 0;
    }

    BrickValues smoke = BrickValues::Zero();
    BrickValues dust = BrickValues::Zero();
    BrickValues heat = BrickValues::Zero();
    Vec3f momentum = Vec3f::Zero();
    float mass = 1e-20F;
    for (const std::uint32_t i : _puffsIn[index]) {
        const FramePuff& puff = _puffs[i];
        const float tear = tearOf(puff);
        const BrickValues squared = (points[0] + tear * tears[0] - puff.position.x()).square() +
                                    (points[1] + tear * tears[1] - puff.position.y()).square() +
                                    (points[2] + tear * tears[2] - puff.position.z()).square();
        BrickValues weight = (2 - 2 / square(puff.radius) * squared).max(0).min(above);
        if (_walledMiddles[i])
            keepSeenFrom(*_walledMiddles[i], at, weight);
        if (puff.smoke > 0) {
            smoke += puff.smoke * weight;
            heat += puff.smoke * puff.heat * weight;
        }
        if (puff.dust > 0)
            dust += puff.dust * weight;
        const float added = (puff.smoke + puff.dust) * weight.sum();
        momentum += added * puff.velocity;
        mass += added;
    }

    const auto field = [](VolumeBrick::Values& values) { return BrickValues::Map(values.data()); };
    const float share = mass / (mass + field(brick.smoke).sum() + field(brick.dust).sum());
    for (int axis = 0; axis < 3; ++axis)
        for (float& velocity : brick.velocity[axis])
            velocity += share * (momentum[axis] / mass - velocity);
    field(brick.smoke) += smoke;
    field(brick.dust) += dust;
    // Puffs that lie in the fireball take its heat, and so do not streak it with soot.
    field(brick.temperature) =
        field(brick.temperature).max(airTemperature + heat / (field(brick.smoke) + 1e-20F));
}

void clearBrick(VolumeBrick& brick, float airTemperature) {
    brick = {};
    brick.temperature.fill(airTemperature);
}

} // namespace brisance
