#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

#include <memory>
#include <optional>

struct RTCSceneTy;

namespace brisance {

/// Ray queries against a mesh, through Embree. Copies share one BVH; queries are safe from any thread.
class RayMesh {
public:
    struct Hit {
        double along = 0; ///< 0 at the segment's start, 1 at its end.
        std::uint32_t triangle = 0;
        Vec3 normal; ///< Of the triangle's front; unit length.
    };

    RayMesh() = default;
    RayMesh(std::span<const Vec3> vertices, std::span<const Triangle> triangles);

    bool blocks(const Vec3& from, const Vec3& to) const;
    std::optional<Hit> firstHit(const Vec3& from, const Vec3& to) const;
    /// Whether the first `closedCount` triangles wind around the point.
    bool encloses(const Vec3& point, std::size_t closedCount) const;

private:
    std::shared_ptr<RTCSceneTy> _scene;
    Vec3 _localOrigin{0, 0, 0}; ///< Subtracted before going to single precision.
};

} // namespace brisance
