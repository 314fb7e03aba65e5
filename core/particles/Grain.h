#pragma once

#include "core/particles/Quad.h"

// One spherical grain of dust in air. Its viscosity is real air's, whatever the scene gives the flow.
namespace brisance {

/// In m²/s, by Stokes and Einstein with Cunningham's correction for slip.
double brownianDiffusivity(double diameter, double temperature, double pressure);

/// The grain's velocity after `dt` of drag and gravity. Drag follows Schiller and Naumann, and is integrated
/// exactly over the step, so the finest grain simply follows the gas.
Quad velocityAfterDrag(const Quad& velocity, const Quad& gasVelocity, float gasDensity, float diameter,
                       float grainDensity, float gravity, float dt);
/// Release 0.1's name.
inline constexpr auto& dragged = velocityAfterDrag;

} // namespace brisance
