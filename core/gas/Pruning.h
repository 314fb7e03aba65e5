#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"

namespace brisance {

/// No step of either scheme carries a disturbance further than this, in voxels.
inline constexpr int kReach = 2;

/// The paper's pruning (section 3.3), a brick at a time: activates the bricks that the next step could
/// disturb. Air is disturbed where it departs from ambient by more than `threshold`, relatively.
void wakeDisturbedAir(GasGrid& gas, double threshold);

} // namespace brisance
