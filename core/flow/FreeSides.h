#pragma once

#include "core/flow/GasGrid.h"

namespace brisance {

/// Beyond a free side lies still air that has given way at some speed, GasGrid::yielding. A wave that meets
/// it passes out as into more air. That speed follows the pressure at the side, as the air around a spherical
/// source would (Bayliss and Turkel's first condition), so slow flow passes freely too, and the pressure
/// always returns to ambient. Merely continuing the gas outward would leave the box ringing by a fifth of an
/// atmosphere.
void yieldAtFreeSides(GasGrid& gas, double dt);

/// Sets that speed to the gas's own, after steps that did without it.
void matchFreeSides(GasGrid& gas);

} // namespace brisance
