#pragma once // Internal: see app/api.

#include "core/fire/Lobes.h"
#include "core/particles/Particles.h"
#include "core/particles/Staining.h"
#include "core/particles/debris/DebrisFrame.h"
#include "core/simulation/Charges.h"
#include "core/simulation/Schedule.h"
#include "core/simulation/Schemes.h"
#include "core/simulation/SimulationState.h"
#include "core/stage/Stage.h"

#include <utility>

namespace brisance {

struct ProbeReading {
    double time = 0;
    int probe = 0;
    GasState gas;
};

/// A stage in motion. It knows nothing of frames or files.
class Simulation {
public:
    /// Called after each step. Returning false stops the simulation.
    using StepWatcher = std::function<bool(const Clock&)>;

    /// Starts at time 0, with the first charges set off. Its own stage has each repeat as a charge.
    explicit Simulation(Stage stage, const SolverLimits& limits = {});

    /// Steps to exactly `time`. If a step fails, the stretch is run again with smaller ones; if that keeps
    /// failing, throws Error naming the place and time. Returns false if the watcher stopped it.
    bool advanceTo(double time, const StepWatcher& watcher = {});

    /// The state from which the last advanceTo started.
    const SimulationState& lastStart() const { return _lastStart; }
    void restore(const SimulationState& state);

    const Stage& stage() const { return _stage; }
    const Clock& clock() const { return _now.clock; }
    const GasGrid& gas() const { return _now.gas; }
    const Solids& solids() const { return _solids; }
    const GasTotals& totalsAtStart() const { return _now.atStart; }
    GasTotals totals() const { return gasTotals(_now.gas, _solids.walls()); }
    /// Of the gas, the particles, debris and stains, the bodies, and the elements of what can break.
    std::uint64_t stateHash() const;
    ParticleFrame particles() const;
    DebrisFrame debris() const;
    const std::vector<Arrival>& arrivals() const { return _now.blasts.arrivals; }
    std::vector<Stain> stains() const { return _staining.describe(_now.particles.stains); }
    std::vector<std::string> warnings() const;

    /// Interpolated among the voxels on the point's side of any wall.
    GasState gasAt(const Vec3& point) const;
    /// The probes' readings since the last call: one each for every step, and for time 0.
    std::vector<ProbeReading> takeReadings() { return std::exchange(_readings, {}); }

    /// Replaces the gas at time 0, for flows that no charge can describe.
    void setGas(const std::function<GasState(const Vec3& point)>& gasAtPoint);

private:
    bool step(const PlannedStep& planned);
    void burnAndStir(double dt);
    void carryParticles(double dt, double carriedFor);
    void listenForBlasts();
    void carryDebris(const PlannedStep& planned);
    void catchUpDebris();
    void endFineStart();
    void detonate();
    void readProbes();

    PlannedStep prepareStep(double until, double scale);
    void followSmoke();
    void noteCutSmoke();
    [[noreturn]] void giveUp() const;

    Stage _stage;
    SolverLimits _limits;
    Solids _solids;
    Charges _charges;
    Lobes _lobes;
    double _fireball; ///< The largest one's diameter, m.
    Particles _particles;
    Staining _staining;
    SimulationState _now; ///< But for the solids, which keep their own.
    SimulationState _lastStart;
    Schemes _schemes;
    Schedule _schedule;
    std::vector<ProbeReading> _readings;
};

} // namespace brisance
