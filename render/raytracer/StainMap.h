#pragma once

#include "core/particles/ParticleFrame.h"
#include "render/Light.h"

#include <unordered_map>

namespace brisance {

/// A frame's soot and scorch, to be looked up at any point of a surface.
class StainMap {
public:
    StainMap() = default;
    /// The stains lie about `spacing` apart.
    StainMap(const std::vector<Stain>& stains, float spacing);

    /// What the surface's colour is multiplied by.
    Colour tint(const Vec3f& point, const Vec3f& normal) const;

private:
    Vec3i binOf(const Vec3f& point) const { return (point / (2 * _reach)).array().floor().cast<int>(); }

    float _reach = 1;
    Eigen::AlignedBox3f _bounds;
    std::unordered_map<std::int64_t, std::vector<Stain>> _near; ///< Those that reach into each bin.
};

} // namespace brisance
