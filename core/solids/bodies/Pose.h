#pragma once // Internal: see app/api.

#include "core/support/Math.h"

namespace brisance {

/// Where a body's centre of mass is, and how it is turned.
struct Pose {
    Vec3 position{0, 0, 0};
    Eigen::Quaternion<double, Eigen::DontAlign> rotation{1, 0, 0, 0};

    Transform worldFromBody() const;
    Vec3 toBody(const Vec3& point) const;
    /// That of a point of the body, which is given in its own space.
    Pose movedBy(const Vec3& offset) const;
    /// The furthest that any point within `radius` of the centre moves between the two poses.
    double distanceTo(const Pose& other, double radius) const;
};

struct BodyState {
    Pose pose;
    Vec3 velocity{0, 0, 0};
    Vec3 spin{0, 0, 0};  ///< rad/s, about the world's axes.
    double restTime = 0; ///< For how long it has hardly moved.

    Vec3 velocityAt(const Vec3& point) const;
    double topSpeed(double radius) const;
    /// That of a part of the body whose centre is there, in its own space.
    BodyState partAt(const Vec3& offset) const;
    /// Had it kept its velocity and its spin.
    BodyState after(double seconds) const;
    /// That share of the way to another, a short time later.
    BodyState toward(const BodyState& later, double share) const;

    /// At `from`, moving so as to reach `to` in `dt`.
    static BodyState between(const Pose& from, const Pose& to, double dt);
};

} // namespace brisance
