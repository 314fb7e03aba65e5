#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <btBulletDynamicsCommon.h>

namespace brisance {

inline btVector3 toBullet(const Vec3& v) {
    return {v.x(), v.y(), v.z()};
}
inline btQuaternion toBullet(const Quaternion& q) {
    return {q.x(), q.y(), q.z(), q.w()};
}
inline Vec3 fromBullet(const btVector3& v) {
    return {v.x(), v.y(), v.z()};
}
inline Quaternion fromBullet(const btQuaternion& q) {
    return {q.w(), q.x(), q.y(), q.z()};
}

} // namespace brisance
