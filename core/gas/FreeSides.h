#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"

namespace brisance {

/// The non-reflecting boundary. Beyond a free side lies ambient air that moves outward at
/// GasGrid::boundaryVelocity, and a wave that meets it passes out. That velocity follows the pressure at the
/// side as it would around a spherical source (Bayliss and Turkel's first-order radiation condition, 1980).
/// So slow flow passes freely too, and the pressure always returns to ambient. A zero-gradient boundary would
/// leave the box ringing by a fifth of an atmosphere.
void advanceFreeSides(GasGrid& gas, double dt);

/// Sets that velocity to the gas's own, after steps that did without it.
void matchFreeSides(GasGrid& gas);

} // namespace brisance
