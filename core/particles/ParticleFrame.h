#pragma once // Internal: see app/api.

#include "core/particles/FrameTracers.h"

#include <vector>

// The particles as a frame keeps them: in the world, in SI units. An id stays with its particle for the whole
// shot.
namespace brisance {

/// Past a free side, particles drift on with the gas there for this many voxels, and are then dropped.
inline constexpr float kParticleMargin = 10;

struct FrameDust {
    Vec3f position;
    Vec3f velocity;
    float diameter; ///< Of a grain.
    float variance; ///< What Brownian motion has added to the puff's, along each axis.
    float age;
    std::uint32_t id;
};

/// Marks on a patch of surface about a voxel wide, each from 0 to 1.
struct Stain {
    Vec3f position;
    Vec3f normal;
    float soot;
    float scorch;
};

struct Detonation {
    Vec3 centre;
    double radius; ///< Of a sphere of the charge's volume.
    double time;
};

struct ParticleFrame {
    FrameTracers tracers;
    std::vector<FrameDust> dust;
    /// Those so far.
    std::vector<Detonation> detonations;
    /// The volume of the charges so far to the power ⅔, over the number of tracers: an area that scales with
    /// the shot.
    double tracerArea = 0;
    double dustMass = 0; ///< Of one puff.
};

} // namespace brisance
