#pragma once

#include "core/support/Math.h"

#include <vector>

namespace brisance {

/// A point or a vector in one SSE register: (unused, x, y, z), to match a voxel's density and momentum.
using Quad = Eigen::Array4f;

inline Quad toQuad(const Vec3& v) {
    return {0, float(v.x()), float(v.y()), float(v.z())};
}
inline Vec3 toVec3(const Quad& quad) {
    return quad.tail<3>().cast<double>();
}

/// A massless bit of a charge. Positions are in grid space, and velocities in m/s.
struct Tracer {
    Quad position;
    Quad velocity;
};

/// The paper's metaparticle: a Gaussian cloud of like grains, which moves as the one at its centre would.
struct DustPuff {
    Quad position;
    Quad velocity;
    /// The eddy that lifted it, too small for the voxels. It is added to the gas's velocity, and dies away.
    Quad eddy;
    float eddyFade = 0; ///< 1/s
    float diameter = 0;
    float age = 0;
    std::uint32_t id = 0;
};

/// All that changes about the particles, as a plain value.
struct ParticleState {
    std::vector<Tracer> tracers;
    std::vector<std::uint32_t> tracerIds;
    std::vector<DustPuff> dust;
    std::uint32_t nextDustId = 0;
    std::vector<Eigen::Array2f> stains; ///< See Staining.
};

} // namespace brisance
