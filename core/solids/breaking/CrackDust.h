#pragma once // Internal: see app/api.

#include "core/support/Math.h"

namespace brisance {

/// Dust from a crack's mouth or from a crumb, in the world.
struct CrackDust {
    Vec3 position;
    Vec3 outward; ///< Either way up; zero for a crumb.
    Vec3 velocity;
    double mass;
    double crumbMass = 0;  ///< The solid that has gone, of which only some is fine enough to hang in the air.
    double grittyArea = 0; ///< Of a crack between cells that sheds grit, m².
};

} // namespace brisance
