#pragma once // Internal: see app/api.

#include "core/particles/ParticleFrame.h"
#include "core/volume/Barriers.h"

namespace brisance {

/// Soot and scorch as the viewport draws them: soft patches just off the surfaces.
struct StainPicture {
    Vec3 anchor{0, 0, 0}; ///< The points are measured from here.
    std::vector<Vec3f> points;
    std::vector<std::array<std::uint8_t, 4>> colours; ///< Of the points, with their opacity.
    std::vector<Triangle> triangles;

    std::size_t byteCount() const {
        return (sizeof(Vec3f) + 4) * points.size() + sizeof(Triangle) * triangles.size();
    }
};

/// The stains lie about `spacing` apart. None spreads past the barriers.
StainPicture pictureStains(std::span<const Stain> stains, double spacing, const Barriers& barriers = {});

} // namespace brisance
