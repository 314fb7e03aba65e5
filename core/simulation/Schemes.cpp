#include "core/simulation/Schemes.h"

#include "core/gas/FreeSides.h"
#include "core/gas/Pruning.h"
#include "core/gas/hllc/HllcScheme.h"
#include "core/gas/stencil/DonorAcceptorScheme.h"
#include "core/simulation/HandOver.h"
#include "core/simulation/Schedule.h"
#include "core/simulation/SlowWindow.h"

namespace brisance {
namespace {

/// The paper's scheme adds up the speeds along the three axes, so the first step after slow flow allows for
/// that.
constexpr double kUnsplitSpeedFactor = 3;
/// The window is fitted once in this many slow steps, in which no gas crosses the room that is kept.
constexpr int kWindowEvery = 2;

std::unique_ptr<FlowScheme> makeScheme(const SolverSettings& solver) {
    if (solver.scheme == Scheme::Hllc)
        return makeHllcScheme();
    return makeDonorAcceptorScheme(solver.timeStep > 0 ? Carrier::Mean : Carrier::Tentative);
}

} // namespace

Schemes::Schemes(const Stage& stage, const Solids& solids, SimulationState& now, const SolverLimits& limits)
    : _stage(stage), _solids(solids), _now(now), _limits(limits) {
    followGrid();
}

void Schemes::followGrid() {
    _shocks = makeScheme(_stage.scene.solver);
    _slowFlow = makeSlowFlow(_now.slowPressure, _stage.scene.turbulence.swirl, _limits.pressureIterations);
}

void Schemes::choose(const Charges& charges) {
    Clock& clock = _now.clock;
    const SolverSettings& solver = _stage.scene.solver;
    if (clock.isSlow() && outrunsSlowFlow(_now.gas, _solids, clock.signal))
        returnToShocks();
    if (!solver.slowFlow || solver.timeStep > 0 || !cadence::kHandOver.isDue(clock))
        return;
    if (const auto speed = speedForSlowFlow(_stage, _now, _solids, charges.detonations(_now.fired))) {
        requireMemoryForSlowFlow(_stage.scene, _limits.memory);
        clock.slowSince = clock.time;
        clock.signal = *speed;
    }
}

void Schemes::returnToShocks() {
    if (!_now.clock.isSlow())
        return;
    const GasState fastest = GasState::of(_now.gas.at(mostViolentCell(_now.gas)));
    _now.clock.slowSince = Clock::kShocks;
    _now.clock.signal = kUnsplitSpeedFactor * fastest.velocity.norm() + fastest.soundSpeed();
    _now.slowPressure.clear();
    _now.slowWindow = {};
    matchFreeSides(_now.gas);
}

void Schemes::chooseVoxels() {
    if (_now.clock.isSlow())
        fitSlowWindow();
    else
        wakeDisturbedAir(_now.gas, _stage.scene.solver.pruneThreshold);
    requireMemory(_now.gas.activeCells(), _stage.scene, _limits.memory);
}

void Schemes::fitSlowWindow() {
    if (_now.slowWindow == SlowWindow() || !_now.gas.wind().isZero() ||
        _now.clock.slowSteps % kWindowEvery == 0) {
        const CellRange cells = windowForSlowFlow(_stage.scene, _now, _solids, _now.clock.signal);
        if (const SlowWindow window{cells.min(), cells.max()}; window != _now.slowWindow) {
            if (_now.slowWindow != SlowWindow() && cells.contains(_now.slowWindow.cells()))
                _now.gas.activate(cells.min(), cells.max());
            else
                _now.gas.keepOnly(cells);
            _now.slowWindow = window;
            _now.slowPressure.clear();
        }
    }
    _slowFlow->useWindow(_now.gas, _now.slowWindow.cells());
}

void Schemes::takeDisplacedGas() {
    if (_now.clock.isSlow())
        _slowFlow->resetPressure(_now.gas, _solids.uncoveredCells());
}

double Schemes::advance(const FlowStep& step) {
    _slowFlow->setSwirl(_stage.scene.turbulence.swirl);
    if (_now.clock.isSlow())
        return _slowFlow->advance(_now.gas, _solids.walls(), step);
    const double signal = _shocks->advance(_now.gas, _solids.walls(), step);
    advanceFreeSides(_now.gas, step.dt);
    return signal;
}

} // namespace brisance
