#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"
#include "core/support/Files.h"

#include <optional>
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

inline constexpr std::string_view kProbesHeader = "time,name,pressure,density,temperature,vx,vy,vz\n";

/// The length of the header and the first so many rows of a probes.csv. None if it has fewer.
std::optional<std::size_t> lengthOfProbeRows(std::string_view text, std::size_t rows);

/// The rows before that time, of a probes.csv with a row for each of `had` at each step, as `wanted` would
/// have written them. It has only the header if any of those stands where none stood.
std::string probeRowsFor(std::string_view text, const std::vector<Probe>& had,
                         const std::vector<Probe>& wanted, double before);

/// From a cache's probes.csv, which a bake may still be writing. Empty if there is none.
std::vector<ProbeHistory> readProbeHistories(const Path& cache);

} // namespace brisance
