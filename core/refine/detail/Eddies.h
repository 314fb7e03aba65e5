#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"
#include "core/refine/detail/DetailKernels.h"
#include "core/scene/Scene.h"
#include "core/support/Released.h"

namespace brisance {

/// Turbulence finer than the voxels, for one frame. It is an advected noise whose layers each last a few
/// frames, and the bake is untouched.
class Eddies {
public:
    /// `frame` is the shot's, counted from 0.
    Eddies(const Scene& scene, int frame);

    bool any() const { return _field.octaves > 0; }
    /// Times the artist's strength: a displacement in voxels, and then a lump, positive on a crown.
    BRISANCE_RELEASED Eigen::Array4f at(const Vec3f& point, const Vec3f& velocity) const;
    /// For sampleEddies, which gives the same at many points.
    const EddyField& field() const { return _field; }

private:
    EddyField _field;
};

} // namespace brisance
