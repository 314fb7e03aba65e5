#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "render/optics/Light.h"

namespace brisance {

/// What a ray has gathered so far, from the eye outward.
struct Gathered {
    Colour light{0, 0, 0};
    union {
        float transmittance = 1; ///< The share of what lies further that still shows.
        BRISANCE_RELEASED float through;
    };
    /// The distance at which half was hidden.
    float depth = std::numeric_limits<float>::infinity();
    Colour fire{0, 0, 0}; ///< The part of `light` that came straight from a flame.
    /// The distances at which light was stopped, weighted by the share that was.
    float distanceMoment = 0;

    /// Adds what was gathered afresh further on.
    void add(const Gathered& further) {
        light += transmittance * further.light;
        fire += transmittance * further.fire;
        distanceMoment += transmittance * further.distanceMoment;
        depth = std::min(depth, further.depth);
        transmittance *= further.transmittance;
    }
};

} // namespace brisance
