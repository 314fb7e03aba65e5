#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <vector>

// Fracture by cells: the artist's surface is cut into rigid cells, and stress breaks the bonds between them.
// Positions are in the object's scaled shape.
namespace brisance::cells {

/// Flat and convex, counter-clockwise about its normal.
using Polygon = std::vector<Vec3>;
/// What is kept lies behind it.
using Plane = Eigen::Hyperplane<double, 3>;

inline Plane flipped(const Plane& plane) {
    return {-plane.normal(), -plane.offset()};
}

/// Leaves the part behind the plane, or nothing.
inline void clip(Polygon& polygon, const Plane& plane) {
    if (std::ranges::all_of(polygon, [&](const Vec3& point) { return plane.signedDistance(point) <= 0; }))
        return;
    Polygon kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec3& from = polygon[i];
        const Vec3& to = polygon[(i + 1) % polygon.size()];
        const double before = plane.signedDistance(from);
        const double after = plane.signedDistance(to);
        if (before <= 0)
            kept.push_back(from);
        // From the kept end, so that both faces on an edge get the very same point.
        if (before < 0 && after > 0)
            kept.emplace_back(from + before / (before - after) * (to - from));
        else if (before > 0 && after < 0)
            kept.emplace_back(to + after / (after - before) * (from - to));
    }
    polygon = kept.size() < 3 ? Polygon() : std::move(kept);
}

inline Vec3 areaVectorOf(const Polygon& polygon) {
    Vec3 sum = Vec3::Zero();
    for (std::size_t i = 2; i < polygon.size(); ++i)
        sum += (polygon[i - 1] - polygon[0]).cross(polygon[i] - polygon[0]) / 2;
    return sum;
}

/// The mean of its corners.
inline Vec3 middleOf(const Polygon& polygon) {
    Vec3 sum = Vec3::Zero();
    for (const Vec3& corner : polygon)
        sum += corner;
    return sum / double(polygon.size());
}

} // namespace brisance::cells
