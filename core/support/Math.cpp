#include "core/support/Math.h"

namespace brisance {

Quaternion rotationFromEuler(const Vec3& degrees) {
    const Vec3 angle = degrees * kRadiansPerDegree;
    return Eigen::AngleAxisd(angle.z(), Vec3::UnitZ()) * Eigen::AngleAxisd(angle.y(), Vec3::UnitY()) *
           Eigen::AngleAxisd(angle.x(), Vec3::UnitX());
}

Box transformed(const Box& box, const Transform& transform) {
    return box.isEmpty() ? box : box.transformed(transform);
}

} // namespace brisance
