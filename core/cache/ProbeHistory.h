#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include <vector>

namespace brisance {

/// What one probe recorded, at every step.
struct ProbeHistory {
    std::string name;
    std::vector<double> times;     ///< Ascending.
    std::vector<double> pressures; ///< Pa

    /// Linear between steps, and held beyond them.
    double pressureAt(double time) const;
};

/// From a cache's probes.csv, which a bake may still be writing. Empty if there is none.
std::vector<ProbeHistory> readProbeHistories(const Path& cache);

} // namespace brisance
