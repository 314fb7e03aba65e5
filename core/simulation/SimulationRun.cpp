// How a simulation starts, comes to each step, is sampled, and goes back when a step fails.

#include "core/simulation/Simulation.h"

#include "core/gas/FreeSides.h"
#include "core/simulation/GrowingDomain.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A stretch that fails is run again with halved steps, up to this many times.
constexpr int kMostHalvings = 4;
/// A stretch has this many steps, and each of slow flow counts several times. Its start costs a copy of the
/// state and Bullet's memory of contacts, and only there can a bake be resumed.
constexpr int kStretchSteps = 32;
constexpr int kSlowStepWeight = 4;

bool isFullStretch(const Clock& start, const Clock& now) {
    return now.steps - start.steps + (kSlowStepWeight - 1) * (now.slowSteps - start.slowSteps) >=
           kStretchSteps;
}

/// A list with an entry for each charge of `state`, for charges of other delays. Those that are due are the
/// same ones, in the same order.
template <class Entry>
std::vector<Entry> forCharges(const std::vector<Entry>& entries, const SimulationState& state,
                              const std::vector<double>& delays, const Entry& notDue) {
    const auto isDue = [&](double delay) { return hasCome(delay, state.clock.time); };
    std::vector<Entry> mapped(delays.size(), notDue);
    auto to = delays.begin();
    for (std::size_t from = 0; from < state.delays.size(); ++from) {
        if (!isDue(state.delays[from]))
            continue;
        to = std::find_if(to, delays.end(), isDue);
        if (to != delays.end())
            mapped[to++ - delays.begin()] = entries.at(from);
    }
    return mapped;
}

} // namespace

Simulation::Simulation(Stage stage, const SolverLimits& limits)
    : _sources(sourcesOfBursts(stage.scene.charges)), _tracks(stage.scene),
      _stage(withRepeats(std::move(stage))), _limits(limits), _solids(_stage), _charges(_stage),
      _lobes(_stage), _particles(_stage, _solids, _charges.volumes()), _staining(_stage, _solids),
      _now(SimulationState::stillAir(_stage)), _lastStart(SimulationState::stillAir(_stage)),
      _schemes(_stage, _solids, _now, limits), _schedule(_stage, _charges, _solids, _now),
      _forces(_stage, _solids), _director(_stage, _solids, _now.errands) {
    const double wind = _now.gas.wind().norm();
    if (!_stage.scene.solver.prune || wind > 0) {
        requireMemory(_stage.grid.cellCount(), _stage.scene, _limits.memory);
        _now.gas.activate(Vec3i::Zero(), _stage.grid.cells);
    }
    if (wind > 0)
        _now.gas.startWind();
    _now.fired.resize(_stage.scene.charges.size(), Charges::kNotYet);
    _now.delays = _charges.delays();
    _now.clock.signal = _now.gas.atmosphere().soundSpeed() + wind;
    detonate();
    directBodies();
    _now.atStart = totals();
    readProbes(_readings);
}

void Simulation::setGas(const std::function<GasState(const Vec3&)>& gasAtPoint) {
    forEachIndex(Vec3i::Zero(), _stage.grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const GasState state = gasAtPoint(_stage.grid.centre(cell));
        if (!_solids.walls().isSolid(cell))
            _now.gas.set(cell, state.conserved());
        _now.clock.signal = std::max(_now.clock.signal, _schemes.shocks().burstSpeed(state, state));
    });
    _now.atStart = totals();
}

bool Simulation::advanceTo(double time, const StepWatcher& watcher) {
    Samples none;
    const bool arrived = runStretch(time, none, watcher);
    keepReadings();
    return arrived;
}

bool Simulation::sample(std::span<const double> times, const SampleTaker& take, const StepWatcher& watcher) {
    Samples samples{times, take};
    _stretchReadings.clear();
    while (!samples.areAllTaken()) {
        if (!runStretch(kNever, samples, watcher))
            return false;
        keepReadings();
    }
    _stretchReadings = std::move(samples.lastReadings);
    keepReadings();
    // The gas may be most of a step further, but nothing that is due after the last sample has been looked
    // at.
    _now.clock.time = times.empty() ? clock().time : times.back();
    return true;
}

/// With samples it ends when it is full, at a stop, or after the last of them. A sample is taken by the first
/// try that passes it, so no later failure can change it.
bool Simulation::runStretch(double until, Samples& samples, const StepWatcher& watcher) {
    _lastStart = _now;
    _lastStart.solids = _solids.save();
    while (!samples.areAllTaken() && samples.times[samples.taken] <= clock().time)
        if (!samples.take(samples.taken++))
            return false;

    struct Try {
        int halvings = 0;
        double failedAt = 0; ///< The stretch goes at least this far, so as to end after all samples taken.
    };
    Try current;
    Try interrupted;
    const bool isSampled = !samples.times.empty();
    const double end = isSampled ? samples.times.back() : until;
    while (clock().time < end) {
        prepareStep();
        Course course{until, std::ldexp(1.0, -current.halvings)};
        // A sample just before a stop must be as if there were none. So it is taken by going on uncut, and
        // then this try is made again.
        if (!samples.looksPastStop() && samples.hasAnyBefore(_schedule.nextStop()) &&
            _schedule.meetsStop(_schemes.current(), course)) {
            samples.ignoredStop = _schedule.nextStop();
            interrupted = current;
        }
        course.ignoresStops = samples.looksPastStop();
        const PlannedStep planned = _schedule.plan(_schemes.current(), course);
        const bool isStable = step(planned, samples);
        if (samples.isStopped)
            return false;
        if (!isStable) {
            current = {current.halvings + 1, std::max(current.failedAt, planned.end)};
            goBack(current.halvings);
            continue;
        }
        if (isSampled && samples.areAllTaken() && clock().time >= end)
            break;
        if (samples.looksPastStop() && !samples.areAllTaken() && !samples.hasAnyBefore(samples.ignoredStop)) {
            samples.ignoredStop = kNever;
            current = interrupted;
            goBack(current.halvings);
            continue;
        }
        if (clock().time < samples.ignoredStop)
            endStep();
        if (watcher && !watcher(clock()))
            return false;
        if (isSampled && !samples.looksPastStop() && clock().time >= current.failedAt &&
            (planned.reachesStop || isFullStretch(_lastStart.clock, clock())))
            break;
    }
    return true;
}

/// To the start of the stretch, for a try with steps that have been halved so many times.
void Simulation::goBack(int halvings) {
    if (halvings > kMostHalvings)
        giveUp();
    restore(_lastStart);
    _stretchReadings.clear();
    _now.clock.retries += halvings;
}

void Simulation::keepReadings() {
    _readings.insert(_readings.end(), _stretchReadings.begin(), _stretchReadings.end());
    _stretchReadings.clear();
}

/// Settles the box, the scheme and the voxels of the next step.
void Simulation::prepareStep() {
    if (!_stage.scene.domain.grow)
        noteCutSmoke();
    else if (cadence::kSmoke.isDue(clock()))
        followSmoke();
    _schemes.choose(_charges);
    _schemes.chooseVoxels();
}

/// One at a stop waits for the charges that go off there.
std::span<const double> Simulation::Samples::within(const PlannedStep& step) const {
    const auto rest = times.subspan(taken);
    return {rest.begin(), std::ranges::find_if(rest, [&](double time) {
                return time >= ignoredStop || (step.reachesStop ? time >= step.end : time > step.end);
            })};
}

/// A sample that proves unstable is left to the next step, or the next try.
void Simulation::sampleWithin(const PlannedStep& planned, Samples& samples) {
    const std::span<const double> times = samples.within(planned);
    bool isStable = true;
    for (std::size_t i = 0; i < times.size() && isStable && !samples.isStopped; ++i) {
        _setAside = _now;
        _solids.atMoment(i, [&] {
            isStable = advanceGas(planned.upTo(times[i]));
            if (!isStable)
                return;
            samples.isStopped = !samples.take(samples.taken++);
            if (samples.areAllTaken())
                readProbes(samples.lastReadings);
        });
        std::swap(_now, *_setAside);
        _particles.forgetBounds();
    }
}

void Simulation::followSmoke() {
    const Scene& scene = _stage.scene;
    const bool keepAuthored = !clock().isSlow() || _charges.anyWaiting(_now.fired, clock().time);
    if (const auto region = regionForSmoke(scene, _now, _solids, keepAuthored)) {
        requireMemoryToGrow(*region, clock().time, scene, _limits.memory);
        _now.solids = _solids.save();
        restore(movedToRegion(std::move(_now), *region));
        matchFreeSides(_now.gas);
    }
}

void Simulation::noteCutSmoke() {
    // Smoke without fuel is drawn as tracers, which drift out of the box and fade.
    if (_stage.scene.hasFuel() && !_now.smokeCut.happened && cadence::kCutCheck.isDue(clock()))
        if (const auto side = sideCuttingSmoke(_now.gas))
            _now.smokeCut = {true, *side, clock().time};
}

void Simulation::restore(const SimulationState& state) {
    // A checkpoint may come from a larger machine.
    if (state.clock.isSlow())
        requireMemoryForSlowFlow(_stage.scene, _limits.memory);
    if (const VoxelGrid& region = state.gas.layout(); std::exchange(_stage.grid, region) != region) {
        _charges.followGrid();
        _schemes.followGrid();
    }
    _now = state;
    takeKeyedValues();
    _solids.restore(std::exchange(_now.solids, {}));
    if (!_director.isIdle())
        _director.takeHold(clock().time);
    if (const std::vector<double> delays = _charges.delays();
        state.delays.size() == state.fired.size() && state.delays != delays) {
        _now.fired = forCharges(state.fired, state, delays, Charges::kNotYet);
        _now.buriedShares = forCharges(state.buriedShares, state, delays, 0.0);
        _now.chargePoses = forCharges(state.chargePoses, state, delays, ChargePose());
        _now.delays = delays;
    }
    _charges.restoreBuriedShares(_now.buriedShares);
    _charges.restorePoses(_now.chargePoses);
    _particles.forgetBounds();
}

void Simulation::giveUp() const {
    if (_schemes.pressureSolveFailed())
        throw Error("Slow flow's pressure solve did not converge at " +
                    formatQuantity(clock().time, Dimension::Time, 4) + ", even with steps " +
                    std::to_string(1 << kMostHalvings) +
                    " times smaller. Earlier frames are kept. Turn solver.slow_flow off, or change "
                    "domain.voxel a little.");
    const Vec3 place = _stage.grid.centre(mostViolentCell(_now.gas));
    throw Error(
        "The solver failed at " + formatQuantity(clock().time, Dimension::Time, 4) + " near (" +
        joined({formatNumber(place.x(), 4), formatNumber(place.y(), 4), formatNumber(place.z(), 4)}, ", ") +
        ") m, even with steps " + std::to_string(1 << kMostHalvings) +
        " times smaller. Earlier frames are kept. " +
        (_stage.scene.solver.timeStep > 0 ? "Lower solver.time_step, or set it to auto."
                                          : "Weaken the charge or slow the object near that place."));
}

} // namespace brisance
