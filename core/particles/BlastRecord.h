#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"

namespace brisance {

/// A blast wave at some place.
struct Arrival {
    float time = 0; ///< Of its peak, s.
    float peak = 0; ///< Overpressure, Pa.
    std::uint32_t site = 0;
};

/// When blast waves reached each site of a coarse lattice over the authored domain. Frames are too far apart
/// to show that, and the bake knows nothing of cameras, which are shaken by it.
struct BlastRecord {
    std::vector<Arrival> arrivals;
    std::vector<std::uint32_t>
        latest; ///< For each site, 1 more than its last arrival's place; 0 if it has none.

    void listen(const GasGrid& gas, const Domain& domain, double time);
};

/// Those at the site nearest to the point, carried on from there as sound from the blast at `source` would
/// be.
std::vector<Arrival> arrivalsAt(const std::vector<Arrival>& arrivals, const Domain& domain, const Air& air,
                                const Vec3& source, const Vec3& point);

} // namespace brisance
