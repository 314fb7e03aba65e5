#pragma once // Internal: see app/api.

#include "core/simulation/SimulationState.h"

// domain.grow: the box that is solved follows the smoke. It keeps the authored voxels, and its hard sides.
namespace brisance {

/// The box to solve from now on, or none if the present one will do. It holds the authored box for as long as
/// that may have a shock in it: `keepAuthored` says so.
std::optional<VoxelGrid> regionForSmoke(const Scene& scene, const SimulationState& state,
                                        const Solids& solids, bool keepAuthored);

/// The same state in another such box. New voxels hold the wind; gas that is left out is lost.
SimulationState movedToRegion(SimulationState state, const VoxelGrid& region);

/// A free side that visible smoke is crossing: side = 2 × axis + (1 if high).
std::optional<int> sideCuttingSmoke(const GasGrid& gas);

std::string cutWarning(const SmokeCut& cut);
bool isCutWarning(std::string_view warning);

} // namespace brisance
