#pragma once

#include "core/geometry/VoxelGrid.h"
#include "core/scene/Scene.h"

namespace brisance {

/// Turbulence finer than the voxels, for one frame. It is noise that drifts with the gas: two layers, each
/// carried for a few frames and then faded out and begun afresh. So a frame needs no other, and the bake is
/// untouched.
class Eddies {
public:
    /// `frame` is counted from 0.
    Eddies(const Scene& scene, int frame);

    bool any() const { return _strength > 0; }
    /// Times the artist's strength: a displacement in voxels, and then a lump, positive on a crown.
    Eigen::Array4f at(const Vec3f& point, const Vec3f& velocity) const;

private:
    struct Layer {
        float weight = 0;
        float age = 0; ///< Simulated seconds since it lay undistorted, which may be still to come.
        Vec3f offset{0, 0, 0};
    };

    float _strength;
    float _perVoxel;
    int _octaves;
    std::array<Layer, 2> _layers;
};

} // namespace brisance
