#pragma once // Internal: see app/api.

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <cmath>
#include <cstdint>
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

/// The power of ten at or below a positive value.
inline double decadeOf(double value) {
    return std::pow(10, std::floor(std::log10(value)));
}

/// The nearest multiple of `step`. It divides by 1 / step, which gives 0.3 where multiplying by 0.1 would
/// give 0.30000000000000004.
inline double roundedTo(double value, double step) {
    return std::round(value / step) / (1 / step);
}

/// XYZ Euler degrees, as in Blender: about X first, then the world's Y, then the world's Z.
Quaternion rotationFromEuler(const Vec3& degrees);

Box transformed(const Box& box, const Transform& transform);

/// The interval of a ray's parameter, within 0 to `tMax`, that lies in the box, by the slab method. It is
/// empty unless first < second.
inline std::pair<float, float> rayBoxInterval(const Box& box, const Vec3f& origin, const Vec3f& direction,
                                              float tMax) {
    // Stands in for a component of 0, whose infinite inverse would give NaN on a slab's face.
    constexpr float kTinyComponent = 1e-20F;
    float tMin = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const float inverse = 1 / (direction[axis] != 0 ? direction[axis] : kTinyComponent);
        const float a = (float(box.min()[axis]) - origin[axis]) * inverse;
        const float b = (float(box.max()[axis]) - origin[axis]) * inverse;
        tMin = std::max(tMin, std::min(a, b));
        tMax = std::min(tMax, std::max(a, b));
    }
    return {tMin, tMax};
}

/// Calls visit(one end, the other) for each of the box's twelve edges.
template <class Visit>
void forEachEdge(const Box& box, Visit&& visit) {
    for (int corner = 0; corner < 8 && !box.isEmpty(); ++corner)
        for (const int bit : {1, 2, 4})
            if ((corner & bit) == 0)
                visit(box.corner(Box::CornerType(corner)), box.corner(Box::CornerType(corner | bit)));
}

/// The outermost layer of a range: side = 2 × axis + (1 if high).
inline CellRange layerAt(CellRange range, int side) {
    const int axis = side / 2;
    range.min()[axis] = range.max()[axis] = side % 2 == 1 ? range.max()[axis] : range.min()[axis];
    return range;
}

/// A bin's key in a spatial hash table. It is unique among bins within a million of the origin on each axis.
inline std::int64_t spatialHashKey(const Vec3i& bin) {
    constexpr std::int64_t kRadix = 2'000'003; // The first prime above that range's width.
    return (bin.z() * kRadix + bin.y()) * kRadix + bin.x();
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
