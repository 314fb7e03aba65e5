#include "core/solids/bodies/Pose.h"

namespace brisance {

Transform Pose::worldFromBody() const {
    return Transform(Eigen::Translation3d(position) * Quaternion(rotation));
}

Vec3 Pose::toBody(const Vec3& point) const {
    return rotation.conjugate() * (point - position);
}

Pose Pose::movedBy(const Vec3& offset) const {
    return {position + rotation * offset, rotation};
}

double Pose::distanceTo(const Pose& other, double radius) const {
    return (other.position - position).norm() + radius * rotation.angularDistance(other.rotation);
}

Vec3 BodyState::velocityAt(const Vec3& point) const {
    return velocity + spin.cross(point - pose.position);
}

double BodyState::topSpeed(double radius) const {
    return velocity.norm() + radius * spin.norm();
}

BodyState BodyState::partAt(const Vec3& offset) const {
    const Pose part = pose.movedBy(offset);
    return {part, velocityAt(part.position), spin};
}

BodyState BodyState::after(double seconds) const {
    BodyState later = *this;
    later.pose.position += seconds * velocity;
    if (const double rate = spin.norm(); rate * seconds != 0)
        later.pose.rotation = Eigen::AngleAxisd(seconds * rate, spin / rate) * Quaternion(pose.rotation);
    return later;
}

BodyState BodyState::toward(const BodyState& later, double share) const {
    return {{pose.position + share * (later.pose.position - pose.position),
             pose.rotation.coeffs() == later.pose.rotation.coeffs()
                 ? pose.rotation
                 : decltype(pose.rotation)(pose.rotation.slerp(share, later.pose.rotation))},
            velocity + share * (later.velocity - velocity),
            spin + share * (later.spin - spin),
            restTime};
}

BodyState BodyState::between(const Pose& from, const Pose& to, double dt) {
    const Eigen::AngleAxisd turn(to.rotation * from.rotation.conjugate());
    return {from, (to.position - from.position) / dt, turn.axis() * turn.angle() / dt};
}

} // namespace brisance
