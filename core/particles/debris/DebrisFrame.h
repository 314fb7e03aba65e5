#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <vector>

// What flies out, as a frame keeps it, in SI units. An id stays with its particle for the whole shot.
namespace brisance {

/// A spark, an ember, or the burning head of a trail.
struct FrameSpark {
    Vec3f position;
    Vec3f velocity;
    float radius;
    float kelvin;
    std::uint32_t id;
};

/// A clod, a stone, or the fragment at the head of a trail.
struct FrameClod {
    Vec3f position;
    Vec3f velocity;
    float radius;
    float tumble; ///< Radians, about an axis of its own.
    std::uint32_t id;
};

/// A ball of the smoke or dust that something has left behind it.
struct FramePuff {
    Vec3f position;
    Vec3f velocity;
    float radius;
    float smoke; ///< kg
    float dust;  ///< kg
    float heat;  ///< K above the still air.
};

struct DebrisFrame {
    Vec3 origin{0, 0, 0}; ///< Positions are measured from here, so that floats serve any set.
    std::vector<FrameSpark> sparks;
    std::vector<FrameClod> clods;
    std::vector<FramePuff> puffs;

    bool empty() const { return sparks.empty() && clods.empty() && puffs.empty(); }
};

} // namespace brisance
