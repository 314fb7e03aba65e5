#pragma once

#include "core/geometry/RayMesh.h"
#include "render/Arrangement.h"
#include "render/Light.h"

namespace brisance {

/// The objects and the ground, as rays meet them.
class Surfaces {
public:
    struct Hit {
        float distance;
        Vec3f normal; ///< Toward the ray.
        Colour albedo;
        bool isGround;
    };

    Surfaces() = default;
    Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene);

    std::optional<Hit> firstHit(const Vec3f& origin, const Vec3f& direction, float reach) const;
    bool block(const Vec3f& origin, const Vec3f& direction, float reach) const;
    /// The size of the set, m. Small offsets and patterns scale with it.
    float size() const { return _size; }

private:
    /// Whether any object could be within the ray's reach; if so, shortens that to where they end.
    bool mayMeet(const Vec3f& origin, const Vec3f& direction, float& reach) const;
    Colour groundAlbedo(const Vec3f& point, float blur) const;

    RayMesh _mesh;
    Box _bounds;
    std::vector<std::pair<std::size_t, Colour>>
        _albedoUpTo; ///< Each object's, with the end of its triangles.
    std::optional<float> _groundHeight;
    Colour _groundColour{0, 0, 0};
    bool _ruled = false;
    float _size = 1;
};

} // namespace brisance
