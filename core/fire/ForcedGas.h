#pragma once // Internal: see app/api.

#include "core/forces/ForceField.h"
#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

namespace brisance {

/// The voxels of the grid in which a force may act.
CellRange cellsReachedBy(const ForceField& field, const VoxelGrid& grid);

/// Lets those of the forces that reach the gas act for `dt`, in the active voxels of `solved`. No gas gains
/// more than `mostGain`, in m/s, so that the step which was planned for it stays stable.
void forceGas(GasGrid& gas, const Walls& walls, const CellRange& solved, std::span<const ForceField> fields,
              double dt, double mostGain);

} // namespace brisance
