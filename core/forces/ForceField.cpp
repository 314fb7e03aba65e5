#include "core/forces/ForceField.h"

#include "core/scene/Curve.h"
#include "core/support/Random.h"
#include "core/volume/NoiseTile.h"

namespace brisance {
namespace {

// Rates are in e-folds a turnover, speeds in √(g × the fireball), and lengths in fireballs.

/// Gas takes up a force's own motion within a sixth of a fireball...
constexpr float kFollowingRate = 6;
/// ...and keeps most of its motion across that, in which its billows and its rise lie.
constexpr float kCrossRate = 1.5F;
constexpr float kDragRate = 3;
constexpr float kVortexSpeed = 1;
constexpr float kAttractSpeed = 0.7F;
constexpr float kStirRate = 0.8F;
constexpr float kStirWavelength = 0.5F;
/// Smoke this far from a path heads for it at 45°.
constexpr float kPathWidth = 0.3F;
constexpr float kPathSpeed = 0.8F;
/// The fire's buoyancy is several times g, and has to be overcome within the soft edge.
constexpr float kContainRate = 30;
/// It also slows smoke that would spread along it, which then piles up in heads.
constexpr float kContainCrossRate = 10;
/// That would smooth it, so it is slowed toward eddies of this size and speed.
constexpr float kContainEddy = 0.35F;
constexpr float kContainEddySpeed = 0.3F;
constexpr float kContainSpeed = 0.5F;
/// The wall that contains is dented inward by about this much, in bulges of that size, or smoke would lie
/// flat under it.
constexpr float kDentDepth = 0.25F;
constexpr float kDentWavelength = 1.0F;
/// In a small shape it is no deeper than this share of the way to the middle.
constexpr float kDeepestDent = 0.45F;
/// Within this share of a dent it holds at full strength.
constexpr float kSolidDent = 0.6F;
constexpr float kFeedRate = 0.7F;
constexpr float kFadeRate = 4;
/// Noise changes by this many wavelengths in a fireball's period. Dents that came and went faster would
/// average out to a flat wall.
constexpr float kStirDrift = 1;
constexpr float kDentDrift = 0.1F;
/// A harder edge would be the lattice's steps.
constexpr float kLeastSoftness = 0.03F;
constexpr int kPathStretches = 16;

float smoothShare(float x) {
    const float t = std::clamp(x, 0.0F, 1.0F);
    return t * t * (3 - 2 * t);
}

/// Evenly spaced, on a spline by chord length.
std::vector<Vec3f> sampledPath(const std::vector<PathPoint>& points, const Eigen::Matrix3d& worldFromShape) {
    std::array<std::vector<Curve::Point>, 3> keys;
    double length = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const double chord = i > 0 ? (points[i].position - points[i - 1].position).norm() : 0;
        length += chord;
        for (int axis = 0; axis < 3 && (i == 0 || chord > 0); ++axis)
            keys[axis].push_back({length, points[i].position[axis]});
    }
    std::vector<Vec3f> path;
    if (length == 0)
        return path;
    const auto curve = [&](int axis) { return Curve(keys[axis], Curve::Slopes::MonotoneToEnds); };
    const std::array curves{curve(0), curve(1), curve(2)};
    for (int i = 0; i <= kPathStretches; ++i) {
        const double at = length * i / kPathStretches;
        path.emplace_back((worldFromShape * Vec3(curves[0](at), curves[1](at), curves[2](at))).cast<float>());
    }
    return path;
}

} // namespace

ForceField::ForceField(const Force& force, const DepthField& depths, const Transform& worldFromShape,
                       const PhysicalScene& scene, double fireball, double time)
    : _force(force), _depths(&depths), _origin(worldFromShape.translation()),
      _shapeFromWorld(worldFromShape.linear().inverse().cast<float>()),
      _turn((worldFromShape.linear() * force.scale.cwiseInverse().asDiagonal()).cast<float>()),
      _bounds(transformed(depths.bounds(), worldFromShape)),
      _size(float(fireball > 0 ? fireball : _bounds.sizes().mean())),
      _speed(std::sqrt(float(kStandardGravity) * _size)),
      _inradius(depths.deepest() * float(force.scale.cwiseAbs().minCoeff())),
      _softness(std::max(kLeastSoftness, float(force.softness))),
      _grain(std::min(_softness * _inradius / 2, kStirWavelength * _size / 4)),
      _floor(scene.domain.hasGround() ? float(scene.domain.min.z() - _origin.z()) : -INFINITY),
      _noiseShift((NoiseTile::kSide * Random(scene.turbulence.seed, 0).inUnitCube() +
                   std::fmod((force.type == ForceType::Stir ? kStirDrift : kDentDrift) *
                                 NoiseTile::kWavelength * time * _speed / _size,
                             NoiseTile::kSide) *
                       Vec3(0, 0, -1))
                      .cast<float>()) {
    if (force.type == ForceType::Contain)
        _bounds = {Vec3::Constant(-INFINITY), Vec3::Constant(INFINITY)};
    if (force.type == ForceType::FollowPath)
        _path = sampledPath(force.points, worldFromShape.linear());
}

bool ForceField::needsSmoke() const {
    using enum ForceType;
    return std::ranges::count(std::array{Steer, Vortex, Drag, Stir}, _force.type) == 0;
}

std::vector<Vec3> ForceField::curve() const {
    std::vector<Vec3> points(_path.size());
    std::ranges::transform(_path, points.begin(),
                           [&](const Vec3f& offset) -> Vec3 { return _origin + offset.cast<double>(); });
    return points;
}

__attribute__((flatten)) Pull<float> ForceField::at(const Vec3& point) const {
    const Vec3f offset = (point - _origin).cast<float>();
    if (_force.type == ForceType::Contain)
        return inward(offset);
    const auto strength = float(_force.strength);
    const float weight = smoothShare(_depths->at(_shapeFromWorld * offset)[3] / _softness);
    if (weight == 0)
        return {};
    const float rate = weight * std::abs(strength);
    const float onlyForward = weight * std::max(0.0F, strength);
    switch (_force.type) {
    case ForceType::Steer:
        return toward(std::copysign(1.0F, strength) * _turn * _force.velocity.cast<float>(),
                      kFollowingRate * rate, kCrossRate * rate);
    case ForceType::FollowPath:
        return alongPath(offset, rate);
    case ForceType::Vortex: {
        // It turns as a solid within half of its inradius.
        const Vec3f around = _turn.col(2).cross(offset);
        return toward(strength * kVortexSpeed * _speed / std::max(around.norm(), _inradius / 2) * around,
                      kFollowingRate * weight * std::min(1.0F, std::abs(strength)), 0);
    }
    case ForceType::Attract:
        return toward(-strength * kAttractSpeed * _speed * offset.normalized(),
                      kFollowingRate * weight * std::min(1.0F, std::abs(strength)), 0);
    case ForceType::Drag:
        return {{}, {}, kDragRate * onlyForward};
    case ForceType::Stir: {
        const Float4 kick = kStirRate * onlyForward * _speed * noiseAt(offset, kStirWavelength * _size);
        return {{kick[0], kick[1], kick[2]}, {}, kStirRate / 2 * onlyForward};
    }
    default:
        return {{}, {}, (_force.type == ForceType::Feed ? kFeedRate : kFadeRate) * onlyForward};
    }
}

Vec3 ForceField::gain(const Vec3& point, const Vec3& velocity, double seconds) const {
    if (!_force.pushes() || !_bounds.contains(point))
        return Vec3::Zero();
    const Vec3f v = velocity.cast<float>();
    const auto [x, y, z] = at(point).gain({v.x(), v.y(), v.z()}, turnovers(v.norm(), seconds));
    return {x, y, z};
}

float ForceField::shareKept(const Vec3& point, double seconds) const {
    return _force.type == ForceType::Fade && _bounds.contains(point)
               ? std::exp(-at(point).drag * turnovers(0.0F, seconds))
               : 1;
}

/// With no velocity to tell along from across, all of it is along.
Pull<float> ForceField::toward(const Vec3f& velocity, float along, float across) {
    const Vec3f goal = along * velocity;
    const Vec3f axis = std::sqrt(along - across) * velocity.normalized();
    return {
        {goal.x(), goal.y(), goal.z()}, {axis.x(), axis.y(), axis.z()}, velocity.isZero(0) ? along : across};
}

/// Past the curve's end, smoke goes its own way.
Pull<float> ForceField::alongPath(const Vec3f& offset, float weight) const {
    float nearest = INFINITY;
    Vec3f heading = Vec3f::Zero();
    float beyond = 0;
    const bool isBackward = _force.strength < 0;
    for (std::size_t i = 1; i < _path.size(); ++i) {
        const Vec3f stretch = _path[i] - _path[i - 1];
        const float share = (offset - _path[i - 1]).dot(stretch) / stretch.squaredNorm();
        const Vec3f toCurve = _path[i - 1] + std::clamp(share, 0.0F, 1.0F) * stretch - offset;
        if (toCurve.squaredNorm() >= nearest)
            continue;
        nearest = toCurve.squaredNorm();
        heading = (isBackward ? -1 : 1) * stretch.normalized() + toCurve / (kPathWidth * _size);
        beyond =
            (isBackward ? (i == 1 ? -share : 0) : (i + 1 == _path.size() ? share - 1 : 0)) * stretch.norm();
    }
    weight *= _path.empty() ? 0 : smoothShare(1 - beyond / (kPathWidth * _size));
    return toward(kPathSpeed * _speed * heading.normalized(), 2 * kFollowingRate * weight,
                  2 * kCrossRate * weight);
}

Pull<float> ForceField::inward(Vec3f offset) const {
    const float dent = std::min(kDentDepth * _size / _inradius, kDeepestDent);
    const Vec3f place = offset;
    // The ground contains well enough, so what lies near it is judged as if it stood clear.
    offset.z() = std::max(offset.z(), std::min(0.0F, _floor + (_softness + 2 * dent) * _inradius));
    const Float4 depth = _depths->at(_shapeFromWorld * offset);
    if (depth[3] > _softness + 2 * dent)
        return {};
    const Float4 eddies = noiseAt(place, kContainEddy * _size);
    const float lumps = noiseAt(place, kDentWavelength * _size)[3] + eddies[3] / 2;
    const float dented = dent * (1 + std::tanh(lumps));
    // The hold comes on slowly, so that hot gas gets further than cool, and no two billows stop at one
    // height.
    const float weight =
        square(std::clamp(1 - (depth[3] - kSolidDent * dented) / (_softness + (1 - kSolidDent) * dented),
                          0.0F, 1.0F)) *
        std::max(0.0F, float(_force.strength));
    const Vec3f way = (_shapeFromWorld.transpose() * depth.head<3>().matrix()).normalized();
    Pull<float> pull =
        toward(kContainSpeed * _speed * way, kContainRate * weight, kContainCrossRate * weight);
    for (int axis = 0; axis < 3; ++axis)
        pull.goal[axis] += pull.drag * kContainEddySpeed * _speed * eddies[axis];
    return pull;
}

Float4 ForceField::noiseAt(const Vec3f& offset, float wavelength) const {
    return NoiseTile::shared().at(offset * (NoiseTile::kWavelength / wavelength) + _noiseShift);
}

} // namespace brisance
