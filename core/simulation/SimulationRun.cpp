// How a simulation starts, comes to each step, and goes back when one fails.

#include "core/simulation/Simulation.h"

#include "core/gas/FreeSides.h"
#include "core/simulation/GrowingDomain.h"
#include "core/stage/Fireball.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A stretch that fails is run again with halved steps, up to this many times.
constexpr int kMostHalvings = 4;

} // namespace

Simulation::Simulation(Stage stage, const SolverLimits& limits)
    : _stage(withRepeats(std::move(stage))), _limits(limits), _solids(_stage), _charges(_stage),
      _lobes(_stage), _fireball(largestFireball(_stage)), _particles(_stage, _solids, _charges.volumes()),
      _staining(_stage, _solids), _now(SimulationState::stillAir(_stage)),
      _lastStart(SimulationState::stillAir(_stage)), _schemes(_stage, _solids, _now, limits),
      _schedule(_stage, _charges, _solids, _now) {
    const double wind = _now.gas.wind().norm();
    if (!_stage.scene.solver.prune || wind > 0) {
        requireMemory(_stage.grid.cellCount(), _stage.scene, _limits.memory);
        _now.gas.activate(Vec3i::Zero(), _stage.grid.cells);
    }
    if (wind > 0)
        _now.gas.startWind();
    _now.fired.resize(_stage.scene.charges.size(), Charges::kNotYet);
    _now.clock.signal = _now.gas.atmosphere().soundSpeed() + wind;
    detonate();
    _now.atStart = totals();
    readProbes();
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
    _now.solids = _solids.save();
    _lastStart = _now;
    const std::size_t readingsBefore = _readings.size();
    for (int halvings = 0; clock().time < time;) {
        if (step(prepareStep(time, std::ldexp(1.0, -halvings)))) {
            if (watcher && !watcher(clock()))
                return false;
            continue;
        }
        if (++halvings > kMostHalvings)
            giveUp();
        restore(_lastStart);
        _now.clock.retries += halvings;
        _readings.resize(readingsBefore);
    }
    return true;
}

/// Settles the box, the scheme, the voxels and the length of the next step toward `until`.
PlannedStep Simulation::prepareStep(double until, double scale) {
    if (_stage.scene.domain.grow)
        followSmoke();
    else
        noteCutSmoke();
    _schemes.choose(_charges, until - _lastStart.clock.time);
    _schemes.chooseVoxels();
    return _schedule.plan(_schemes.current(), until, scale);
}

void Simulation::followSmoke() {
    const Scene& scene = _stage.scene;
    if (!cadence::kSmoke.isDue(clock()))
        return;
    const bool keepAuthored = !clock().isSlow() || _charges.anyWaiting(_now.fired, scene.time.duration);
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
    _solids.restore(state.solids);
    _charges.restoreBuriedShares(state.buriedShares);
    _charges.restorePoses(state.chargePoses);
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
