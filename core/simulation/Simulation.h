#pragma once // Internal: see app/api.

#include "core/fire/Lobes.h"
#include "core/particles/Particles.h"
#include "core/particles/Staining.h"
#include "core/particles/debris/DebrisFrame.h"
#include "core/scene/Tracks.h"
#include "core/simulation/BodyDirector.h"
#include "core/simulation/Charges.h"
#include "core/simulation/Forces.h"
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
    /// Called while the simulation shows the sample of that index. Returning false stops it.
    using SampleTaker = std::function<bool(std::size_t)>;

    /// Starts at time 0, with the first charges set off. Its own stage has each repeat as a charge.
    explicit Simulation(Stage stage, const SolverLimits& limits = {});

    /// Runs the event to the last of the times, which ascend, and shows it at each. No step ends for them or
    /// depends on them: a sample is a part of a step, taken on a copy. If a step fails, its stretch is run
    /// again with smaller ones; if that keeps failing, throws Error naming the place and time. Returns false
    /// if it was stopped. Either way, it can go on only from a `restore`.
    bool sample(std::span<const double> times, const SampleTaker& take, const StepWatcher& watcher = {});
    /// The same, but in one stretch of steps that are fitted to end at exactly `time`, from where it can go
    /// on.
    bool advanceTo(double time, const StepWatcher& watcher = {});

    /// The state from which the last stretch started.
    const SimulationState& lastStart() const { return _lastStart; }
    /// The state may be of a stage that differs in charges whose delays are yet to come.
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
    /// The probes' readings since the last call: one each for every step, and for time 0. Those of a stretch
    /// come once it has ended.
    std::vector<ProbeReading> takeReadings() { return std::exchange(_readings, {}); }

    /// Replaces the gas at time 0, for flows that no charge can describe.
    void setGas(const std::function<GasState(const Vec3& point)>& gasAtPoint);

private:
    static constexpr double kNever = std::numeric_limits<double>::infinity();

    /// How far a call of `sample` has come.
    struct Samples {
        std::span<const double> times;
        SampleTaker take{};
        std::size_t taken = 0;
        bool isStopped = false;
        double ignoredStop = kNever;              ///< See runStretch. No sample is taken from there on.
        std::vector<ProbeReading> lastReadings{}; ///< If the last sample lies within a step.

        std::span<const double> within(const PlannedStep& step) const;
        bool areAllTaken() const { return taken == times.size(); }
        bool hasAnyBefore(double time) const { return !areAllTaken() && times[taken] < time; }
        bool looksPastStop() const { return ignoredStop != kNever; }
    };

    bool step(const PlannedStep& planned, Samples& samples);
    bool advanceGas(const PlannedStep& planned);
    void burnAndStir(double dt);
    Solids::Steering steering(double dt) const;
    void carryParticles(const PlannedStep& planned, double carriedFor);
    void listenForBlasts();
    void carryDebris(const PlannedStep& planned);
    void catchUpDebris();
    void endStep();
    void followTracks();
    void takeKeyedValues();
    void endFineStart();
    void detonate();
    void directBodies();
    void release(const Charges::Fired& before);
    void readProbes(std::vector<ProbeReading>& readings) const;

    bool runStretch(double until, Samples& samples, const StepWatcher& watcher);
    void keepReadings();
    void goBack(int halvings);
    void prepareStep();
    void sampleWithin(const PlannedStep& planned, Samples& samples);
    void followSmoke();
    void noteCutSmoke();
    [[noreturn]] void giveUp() const;

    std::vector<std::size_t> _sources; ///< See sourcesOfBursts.
    Tracks _tracks;
    Stage _stage; ///< With its keyed physics as at the clock's time.
    SolverLimits _limits;
    Solids _solids;
    Charges _charges;
    Lobes _lobes;
    Particles _particles;
    Staining _staining;
    SimulationState _now; ///< But for the solids, which keep their own.
    SimulationState _lastStart;
    std::optional<SimulationState> _setAside; ///< While a sample is taken. Its memory serves them all.
    Schemes _schemes;
    Schedule _schedule;
    Forces _forces;
    BodyDirector _director;
    std::vector<ProbeReading> _readings;
    std::vector<ProbeReading> _stretchReadings;
};

} // namespace brisance
