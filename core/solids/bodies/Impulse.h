#pragma once // Internal: see app/api.

#include "core/solids/bodies/Pose.h"
#include "core/support/Released.h"

#include <span>

namespace brisance {

/// What a point of contact passed between two bodies in a step.
struct Impulse {
    /// The first was pushed along the normal. One past the scene's bodies is a side of the domain.
    std::array<int, 2> bodies;
    Vec3 point;
    Vec3 normal;
    double size;     ///< N s
    double approach; ///< Their speed toward each other before it, m/s.
};

/// A step of contact that has just been taken.
struct ContactStep {
    std::span<const Impulse> impulses;
    std::span<const BodyState> before;
    double dt;
    BRISANCE_RELEASED double gasStep;
    std::span<const int>
        stopped{}; ///< The bodies that it brought up against something, to strike it in the next.
};

} // namespace brisance
