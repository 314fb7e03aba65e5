#include "core/simulation/Records.h"

#include "core/cache/SolverVersion.h"
#include "core/scene/JsonText.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

namespace brisance {

FrameContents frameContents(const Simulation& simulation, int frame) {
    FrameContents contents{frame,
                           simulation.clock().time,
                           {},
                           simulation.particles(),
                           simulation.stains(),
                           simulation.debris(),
                           simulation.arrivals()};
    const Solids& solids = simulation.solids();
    std::vector<std::shared_ptr<const Shard>> shards(solids.bodies().size());
    for (const Piece& piece : solids.breakage().pieces())
        shards[piece.is.body] = solids.breakage().shardOf(piece);
    for (std::size_t i = 0; i < solids.bodies().size(); ++i)
        if (const Body& body = solids.bodies()[i]; body.moves())
            contents.bodies.push_back(
                {body.name, body.index, body.part, body.centre, solids.states()[i], shards[i]});
    return contents;
}

std::string formatProbeRows(const std::vector<ProbeReading>& readings, const std::vector<Probe>& probes) {
    std::string rows;
    for (const auto& [time, probe, gas] : readings) {
        rows.append(formatNumber(time, 12)).append(",").append(csvField(probes[probe].name));
        for (const double value : {gas.pressure, gas.density, gas.temperature(), gas.velocity.x(),
                                   gas.velocity.y(), gas.velocity.z()})
            rows.append(",").append(formatNumber(value, 9));
        rows += '\n';
    }
    return rows;
}

std::string formatReport(const Simulation& simulation, double solverSeconds, int threads,
                         const std::string& simd, std::uint64_t probeBytes) {
    const Clock& clock = simulation.clock();
    const GasTotals end = simulation.totals();
    return formatJson({{"solver", kSolverVersion},
                       {"steps", clock.steps},
                       {"retries", clock.retries},
                       {"slow_steps", clock.slowSteps},
                       {"cell_updates", clock.cellUpdates},
                       {"cells", simulation.stage().grid.cellCount()},
                       {"active_cells", simulation.gas().activeCells()},
                       {"solver_seconds", solverSeconds},
                       {"threads", threads},
                       {"simd", simd},
                       {"mass_start", simulation.totalsAtStart().mass},
                       {"mass_end", end.mass},
                       {"energy_start", simulation.totalsAtStart().energy},
                       {"energy_end", end.energy},
                       {"probe_bytes", probeBytes},
                       {"state_hash", hexDigits(simulation.stateHash())},
                       {"warnings", simulation.warnings()}});
}

} // namespace brisance
