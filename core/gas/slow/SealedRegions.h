#pragma once // Internal: see app/api.

#include "core/gas/slow/SlowGas.h"

namespace brisance {

/// In a closed box, the motion that a slow step damps must come back as heat. Each region that walls seal off
/// gets back its own, or energy would pass through them.
class SealedRegions {
public:
    /// Finds the regions and their energies. Call it straight after SlowGas::read, when no wall is moving.
    explicit SealedRegions(const SlowGas& gas);

    /// Raises each region's pressure evenly, by what it has lost since.
    void restoreEnergy(SlowGas& gas) const;

private:
    struct Region {
        std::vector<Lattice::Index> cells;
        double volume = 0; ///< In voxels.
        double energy = 0; ///< Over still air's, in J/m³ times voxels.
    };

    std::vector<Region> _regions;
};

} // namespace brisance
