#pragma once

#include "core/geometry/RayMesh.h"
#include "render/Arrangement.h"
#include "render/raytracer/Masonry.h"

namespace brisance {

/// The objects and the ground, as rays meet them. Positions are from renderOrigin.
class Surfaces {
public:
    struct Hit {
        float distance;
        Vec3f normal; ///< Toward the ray.
        Colour albedo;
    };
    struct GlassHit {
        float distance;
        Vec3f normal; ///< Toward the ray.
        bool entering;
        bool inner; ///< The face of a crack.
    };

    Surfaces() = default;
    Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene);

    /// These two see through glass.
    std::optional<Hit> firstHit(const Vec3f& origin, const Vec3f& direction, float reach) const;
    bool occluded(const Vec3f& origin, const Vec3f& direction, float reach) const;
    /// Release 0.1's name.
    bool block(const Vec3f& origin, const Vec3f& direction, float reach) const {
        return occluded(origin, direction, reach);
    }

    std::optional<GlassHit> firstGlass(const Vec3f& origin, const Vec3f& direction, float reach) const;

    /// The size of the set, m. Small offsets and patterns scale with it.
    float size() const { return _size; }

private:
    /// Shapes gathered into one mesh.
    struct Set {
        void add(const ShownShape& shape, const Object& object, const Vec3& origin);
        void finish(double margin);
        /// Whether any of it could be within the ray's reach; if so, shortens that to where it ends.
        bool mayMeet(const Vec3f& origin, const Vec3f& direction, float& reach) const;
        /// `along` is in metres.
        std::optional<RayMesh::Hit> firstHit(const Vec3f& origin, const Vec3f& direction, float reach) const;
        const Finish& finishOf(std::uint32_t triangle) const;

        TriangleMesh mesh;
        std::vector<Vec3f> origins; ///< Of its vertices, in their objects.
        RayMesh rays;
        Box bounds;
        /// Each shape's, with the end of its triangles.
        std::vector<std::pair<std::size_t, Finish>> finishUpTo;
    };

    Colour objectAlbedo(std::uint32_t triangle, const Vec3& point, float blur) const;
    Colour groundAlbedo(const Vec3f& point, float blur) const;

    Set _opaque;
    Set _glass;
    std::optional<float> _groundHeight;
    Colour _groundColour{0, 0, 0};
    bool _ruled = false;
    float _size = 1;
};

} // namespace brisance
