#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace brisance {

/// Counter-clockwise seen from outside.
using Triangle = std::array<std::uint32_t, 3>;

struct TriangleMesh {
    std::vector<Vec3> vertices;
    std::vector<Triangle> triangles;

    /// Along the normal, as long as the triangle's area.
    Vec3 areaVector(const Triangle& t) const;
    Box bounds(std::span<const Triangle> some) const;
    Box bounds() const { return bounds(triangles); }
    double area(std::span<const Triangle> some) const;
    /// Enclosed by the triangles; negative if they face inward.
    double signedVolume(std::span<const Triangle> some) const;

    void append(const TriangleMesh& other);
    /// Moves the vertices. Triangles keep facing outward if the transform mirrors.
    void transform(const Transform& newFromOld);
};

} // namespace brisance
