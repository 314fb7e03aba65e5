#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

// Questions about all of the gas at once. Each is answered in a fixed order, whatever the number of threads.
namespace brisance {

/// In the whole domain, pruned air included.
struct GasTotals {
    double mass = 0;     ///< kg
    double energy = 0;   ///< J, internal and kinetic
    double products = 0; ///< kg
    double fuel = 0;     ///< kg
    double smoke = 0;    ///< kg
};
GasTotals gasTotals(const GasGrid& gas, const Walls& walls);

/// Of the active bricks, bit for bit.
std::uint64_t hashGas(const GasGrid& gas);

/// The first voxel that is not a number, or else the one with the fastest signal.
Vec3i mostViolentCell(const GasGrid& gas);

} // namespace brisance
