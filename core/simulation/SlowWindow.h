#pragma once // Internal: see app/api.

#include "core/simulation/SimulationState.h"

namespace brisance {

inline std::int64_t voxelsIn(const CellRange& cells) {
    return (cells.sizes() + Vec3i::Ones()).cast<std::int64_t>().prod();
}

/// The voxels that slow flow should solve: those around the smoke, the stirred air and the moving bodies. It
/// is the state's own window for as long as that will do. `speed` is about that of the fastest gas, m/s.
CellRange windowForSlowFlow(const Scene& scene, const SimulationState& state, const Solids& solids,
                            double speed);

} // namespace brisance
