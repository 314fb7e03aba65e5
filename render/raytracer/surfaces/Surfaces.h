#pragma once // Internal: see app/api.

#include "core/geometry/RayMesh.h"
#include "core/support/Released.h"
#include "render/contents/Arrangement.h"
#include "render/raytracer/surfaces/Coating.h"
#include "render/raytracer/surfaces/Ground.h"
#include "render/raytracer/surfaces/Masonry.h"
#include "render/raytracer/surfaces/MovingMesh.h"

namespace brisance {

/// The same shapes at several times.
struct ShapePoses {
    /// At one time, or at an odd number that are evenly spaced over the exposure.
    std::vector<std::vector<ShownShape>> exposed;
    /// A frame after the middle one, for motion vectors. It may be empty.
    std::vector<ShownShape> next{};
};

/// The objects and the ground, as rays meet them. Positions are from renderOrigin. A `time` is as in Segment.
class Surfaces {
public:
    struct Hit {
        float distance;
        Vec3f normal; ///< Toward the ray.
        Colour albedo;
        Vec3f bump{0, 0, 0};   ///< Added to the normal, for shading.
        Vec3f travel{0, 0, 0}; ///< How far it moves in a frame.
        Matte matte = Matte::None;
        // Only a model's own materials have these. At a roughness of 1 with no metal, nothing is mirrored.
        Colour emission{0, 0, 0};
        float roughness = 1;
        float metal = 0;
        float sweep = 0; ///< The length of its path while the shutter is open, m.
    };
    struct GlassHit {
        float distance;
        Vec3f normal; ///< Toward the ray.
        bool entering;
        bool inner;      ///< The face of a crack.
        float sweep = 0; ///< As in Hit.
    };

    Surfaces() = default;
    /// Both throw InputError if the scene's catchers or holdouts name an object that it does not have.
    Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene);
    Surfaces(const ShapePoses& poses, const Scene& scene);

    /// About a pixel's width, in radians: patterns finer than that fade.
    static constexpr float kPixelAngle = 5e-4F;

    /// These see through glass. Textures are filtered over `pixelAngle`.
    std::optional<Hit> firstHit(const Vec3f& origin, const Vec3f& direction, float reach, float time = 0.5F,
                                float pixelAngle = kPixelAngle) const;
    bool occluded(const Vec3f& origin, const Vec3f& direction, float reach, float time = 0.5F) const;
    /// By a catcher or a holdout, whose shadow is in the plate already.
    bool occludedOnSet(const Segment& ray) const { return _filmed.mesh.occludes(ray); }
    BRISANCE_RELEASED bool block(const Vec3f& origin, const Vec3f& direction, float reach) const {
        return occluded(origin, direction, reach);
    }

    std::optional<GlassHit> firstGlass(const Vec3f& origin, const Vec3f& direction, float reach,
                                       float time = 0.5F) const;

    bool castShadows() const { return !_opaque.mesh.empty() || !_filmed.mesh.empty(); }
    /// Around all the objects.
    Box bounds() const {
        return _opaque.mesh.bounds().merged(_filmed.mesh.bounds()).merged(_glass.mesh.bounds());
    }
    /// The size of the set, m. Small offsets and patterns scale with it.
    float size() const { return _size; }

private:
    /// Shapes gathered into one mesh.
    struct Set {
        struct Member {
            std::size_t end; ///< Of its triangles.
            Finish finish;
            Matte matte;
            std::optional<Coating> coating{};
            bool hasVertexColours = false;
        };
        /// The sections of a shape that belong in the set. A shape with no Appearance has one.
        struct Chosen {
            std::size_t place;
            std::vector<std::size_t> sections;
        };

        Set() = default;
        /// `chosen` has places in each of the poses' lists, and `mattes` are by object.
        Set(const ShapePoses& poses, const std::vector<Chosen>& chosen, const Scene& scene,
            const std::vector<Matte>& mattes);
        void addShape(const ShownShape& shape, const Chosen& chosen, const Vec3& scale, Matte matte,
                      std::vector<Triangle>& triangles);
        void coat(Hit& described, const MovingMesh::Hit& hit, const Vec3f& direction, float pixelAngle) const;
        const Member& memberAt(const MovingMesh::Hit& hit) const;
        float sweepAt(const MovingMesh::Hit& hit) const {
            return sweeps.empty() ? 0 : mesh.interpolated(sweeps, hit);
        }
        Hit describe(const MovingMesh::Hit& hit, const Vec3f& direction, float pixelAngle) const;

        MovingMesh mesh;
        std::vector<Vec3f> origins;  ///< Of its vertices, in their objects.
        std::vector<Vec3f> travels;  ///< Of its vertices, in a frame. It may be empty.
        std::vector<float> sweeps;   ///< Of its vertices. It is empty if none moves.
        VertexAttributes attributes; ///< With their normals in the world.
        std::vector<Member> members;
    };

    Set _opaque;
    Set _filmed;
    Set _glass;
    std::optional<float> _groundHeight;
    Matte _groundMatte = Matte::None;
    float _size = 1;
    Ground _ground;
};

} // namespace brisance
