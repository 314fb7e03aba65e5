#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/simulation/Simulation.h"

// A simulation's current state, in the forms that the cache keeps.
namespace brisance {

FrameContents frameContents(const Simulation& simulation, int frame);
std::string formatProbeRows(const std::vector<ProbeReading>& readings, const std::vector<Probe>& probes);
/// The text of report.json.
std::string formatReport(const Simulation& simulation, double solverSeconds, int threads,
                         const std::string& simd, std::uint64_t probeBytes);

} // namespace brisance
