#pragma once // Internal: see app/api.

#include "core/particles/Tracers.h"

#include <vector>

namespace brisance {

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
    Tracers tracers;
    std::vector<DustPuff> dust;
    std::uint32_t nextDustId = 0;
    std::vector<Eigen::Array2f> stains; ///< See Staining.
    /// Of the charges that share the tracers so far, and of those among them that have been filled, m³.
    double sharingVolume = 0;
    double filledVolume = 0;
    std::uint32_t nextTracerId = 0;
};

} // namespace brisance
