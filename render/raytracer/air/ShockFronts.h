#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "render/camera/Shutter.h"
#include "render/raytracer/surfaces/MovingMesh.h"

namespace brisance {

/// The leading shocks as surfaces with no thickness. The solver smears a front over a few voxels, which bend
/// light too gently to be seen; a real one is microns thick, and shows as a sharp line.
class ShockFronts {
public:
    /// What a front does to a ray.
    struct Crossing {
        float distance;
        Vec3f turn;    ///< Added to its direction.
        float opacity; ///< The share of what lies behind that it hides.
        float sheen;   ///< The share of the light around that it sends to the eye.
    };

    ShockFronts() = default;
    /// Positions are from renderOrigin.
    ShockFronts(const Frame& frame, const Scene& scene, const Shutter& shutter);

    bool empty() const { return _mesh.empty(); }
    std::optional<Crossing> firstCrossing(const Segment& ray) const;
    /// A ray that has crossed a front should go on from this many metres further.
    float gap() const { return _gap; }

private:
    MovingMesh _mesh;
    std::vector<Eigen::Array4f> _vertices; ///< The normal, and then how plainly it shows.
    float _gap = 0;
};

} // namespace brisance
