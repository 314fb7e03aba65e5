#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

#include <memory>
#include <optional>

struct RTCSceneTy;

namespace brisance {

/// A straight stretch of a ray, at one instant of the exposure.
struct Segment {
    Vec3f origin;
    Vec3f direction;
    float reach;
    float time = 0.5F; ///< From 0 as the shutter opens to 1 as it closes.

    Vec3f pointAt(float distance) const { return origin + distance * direction; }
};

/// Ray queries, through Embree, against triangles that may move while the shutter is open.
class MovingMesh {
public:
    struct Hit {
        float distance;
        std::uint32_t triangle;
        Vec3f weights; ///< Of its corners.
        Vec3f normal;  ///< Of its front.
    };

    MovingMesh() = default;
    /// The vertices at one time, or at several that are evenly spaced over the exposure.
    MovingMesh(const std::vector<std::vector<Vec3f>>& poses, std::vector<Triangle> triangles);

    bool empty() const { return _triangles.empty(); }
    const Box& bounds() const { return _bounds; }
    std::optional<Hit> firstHit(const Segment& ray) const;
    bool occludes(const Segment& ray) const;

    const Triangle& cornersOf(const Hit& hit) const { return _triangles[hit.triangle]; }
    /// At the hit, from a value for each vertex.
    template <class T>
    T interpolated(const std::vector<T>& values, const Hit& hit) const {
        const Triangle& t = cornersOf(hit);
        return hit.weights[0] * values[t[0]] + hit.weights[1] * values[t[1]] + hit.weights[2] * values[t[2]];
    }

private:
    bool mayMeet(const Segment& ray) const;

    std::shared_ptr<RTCSceneTy> _scene;
    std::vector<Triangle> _triangles;
    Box _bounds;
};

} // namespace brisance
