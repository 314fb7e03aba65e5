#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <numbers>

namespace brisance {

using Vec3 = Eigen::Vector3d;
using Vec3f = Eigen::Vector3f;
using Vec3i = Eigen::Vector3i;
using Box = Eigen::AlignedBox3d;
using CellRange = Eigen::AlignedBox3i;
using Transform = Eigen::Affine3d;
using Quaternion = Eigen::Quaterniond;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kRadiansPerDegree = kPi / 180;

template <class T>
constexpr T square(T x) {
    return x * x;
}

/// XYZ Euler degrees, as in Blender: about X first, then the world's Y, then the world's Z.
inline Quaternion rotationFromEuler(const Vec3& degrees) {
    const Vec3 angle = degrees * kRadiansPerDegree;
    return Eigen::AngleAxisd(angle.z(), Vec3::UnitZ()) * Eigen::AngleAxisd(angle.y(), Vec3::UnitY()) *
           Eigen::AngleAxisd(angle.x(), Vec3::UnitX());
}

inline Box transformed(const Box& box, const Transform& transform) {
    return box.isEmpty() ? box : box.transformed(transform);
}

/// Calls visit(index) for every index from `first` to `last` inclusive, x fastest.
template <class Visit>
void forEachIndex(const Vec3i& first, const Vec3i& last, Visit&& visit) {
    for (int z = first.z(); z <= last.z(); ++z)
        for (int y = first.y(); y <= last.y(); ++y)
            for (int x = first.x(); x <= last.x(); ++x)
                visit(Vec3i(x, y, z));
}

} // namespace brisance
