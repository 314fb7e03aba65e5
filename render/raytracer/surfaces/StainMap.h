#pragma once // Internal: see app/api.

#include "core/particles/ParticleFrame.h"
#include "core/volume/Barriers.h"
#include "render/optics/Light.h"

#include <unordered_map>

namespace brisance {

/// A frame's soot and scorch, to be looked up at any point of a surface.
class StainMap {
public:
    StainMap() = default;
    /// The stains lie about `spacing` apart. None spreads past the barriers.
    StainMap(const std::vector<Stain>& stains, float spacing, Barriers barriers = {});

    /// What the surface's colour is multiplied by.
    Colour tint(const Vec3f& point, const Vec3f& normal) const;

private:
    struct Entry {
        Stain stain;
        bool walled; ///< A barrier stands on its surface, within its reach.
    };

    bool isWalled(const Stain& stain) const;
    bool reaches(const Entry& entry, const Vec3f& point, const Vec3f& normal) const;
    Vec3i binOf(const Vec3f& point) const { return (point / (2 * _reach)).array().floor().cast<int>(); }

    Barriers _barriers;
    float _reach = 1;
    float _lift = 0; ///< m
    Eigen::AlignedBox3f _bounds;
    std::unordered_map<std::int64_t, std::vector<Entry>> _near; ///< Those that reach into each bin.
};

} // namespace brisance
