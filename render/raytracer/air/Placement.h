#pragma once // Internal: see app/api.

#include "render/raytracer/surfaces/MovingMesh.h"

namespace brisance {

/// Where a bake's own space stands in a moment's. A ray is taken into it, so that no volume is resampled.
class Placement {
public:
    /// The two are one.
    Placement() = default;
    explicit Placement(const Transform& momentFromOwn);

    const Eigen::Affine3f& momentFromOwn() const { return _momentFromOwn; }
    Vec3f ownPoint(const Vec3f& point) const { return _isMoved ? Vec3f(_ownFromMoment * point) : point; }
    Vec3f ownDirection(const Vec3f& direction) const {
        return _isMoved ? (_ownFromMoment.linear() * direction).normalized() : direction;
    }
    Vec3f ownNormal(const Vec3f& normal) const {
        return _isMoved ? (_momentFromOwn.linear().transpose() * normal).normalized() : normal;
    }
    /// Its own metres in one of the moment's, along that direction.
    float stretch(const Vec3f& direction) const {
        return _isMoved ? (_ownFromMoment.linear() * direction).norm() : 1;
    }
    Segment own(const Segment& ray) const {
        return {ownPoint(ray.origin), ownDirection(ray.direction), stretch(ray.direction) * ray.reach,
                ray.time};
    }
    /// The mean of its scales.
    float size() const;

private:
    bool _isMoved = false;
    Eigen::Affine3f _momentFromOwn = Eigen::Affine3f::Identity();
    Eigen::Affine3f _ownFromMoment = Eigen::Affine3f::Identity();
};

} // namespace brisance
