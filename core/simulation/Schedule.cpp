#include "core/simulation/Schedule.h"

#include "core/gas/stencil/Diffusion.h"
#include "core/simulation/FineStart.h"
#include "core/simulation/HandOver.h"
#include "core/simulation/SlowWindow.h"
#include "core/stage/Fireball.h"

namespace brisance {
namespace {

/// A step is at most this much longer than the one before.
constexpr double kStepGrowth = 1.25;
/// No gas within the parameters' ranges is this fast, in m/s.
constexpr double kAbsurdSpeed = 1e8;
/// See FlowStep. Sound in a flame is three times as fast as in air.
constexpr int kMostSubsteps = 3;
/// A shock counts as strong while sound crosses this share of the fireball.
constexpr double kStrongShockFireballs = 0.3;

} // namespace

Schedule::Schedule(const Stage& stage, const Charges& charges, const Solids& solids, SimulationState& now)
    : _stage(stage), _charges(charges), _solids(solids), _now(now), _fireball(largestFireball(stage)),
      _fineStartEnd(fineStartEnd(stage)) {}

PlannedStep Schedule::plan(const FlowScheme& scheme, double until, double scale) {
    const Scene& scene = _stage.scene;
    Clock& clock = _now.clock;
    // Equal steps that end exactly at the stop, with no very short one last.
    const double stop = nextStop(until);
    const double remaining = stop - clock.time;
    const double dt = remaining / std::max(1.0, std::ceil(remaining / (scale * longestStep(scheme)) - 1e-6));

    FlowStep step{dt, scheme.isSplit() && clock.steps % 2 == 1, 0};
    step.mostSubsteps = allowsSubsteps() ? kMostSubsteps : 1;
    step.stillThreshold = scene.solver.prune ? float(scene.solver.pruneThreshold) : 0;
    step.wallsAreFixed = !_solids.anyMoving();
    clock.savedDiffusion += dt;
    if (diffusionIsDue(scene.air, _stage.grid.voxel, clock.savedDiffusion))
        step.diffusionTime = std::exchange(clock.savedDiffusion, 0);
    return {step, stop, dt >= remaining};
}

double Schedule::nextStop(double until) const {
    const double time = _now.clock.time;
    const double stop = std::min(until, _charges.nextDelay(time));
    return time < _fineStartEnd ? std::min(stop, _fineStartEnd) : stop;
}

/// That the gas, its diffusion and the solids allow.
double Schedule::longestStep(const FlowScheme& scheme) const {
    const Scene& scene = _stage.scene;
    const double voxel = _stage.grid.voxel;
    const double stable = scheme.courantNumber() * voxel / _now.clock.signal;
    const double dt = std::min(scene.solver.timeStep > 0 ? scene.solver.timeStep : stable,
                               diffusionStepLimit(scene.air, voxel));
    return _solids.stepLimit(_now.clock.time, dt);
}

/// Substeps blunt a strong shock a little, and over seconds they damp the eddies in hot gas. So they serve
/// only between a blast's first moments and the hand-over.
bool Schedule::allowsSubsteps() const {
    const double strongFor = kStrongShockFireballs * _fireball / _now.gas.atmosphere().soundSpeed();
    return _stage.scene.solver.slowFlow && _stage.scene.solver.timeStep <= 0 &&
           std::ranges::none_of(_now.fired, [&](double fired) {
               return fired != Charges::kNotYet && _now.clock.time - fired < strongFor;
           });
}

bool Schedule::wasStable(const PlannedStep& step, const FlowScheme& scheme, double signal) const {
    const double mostCourant = _stage.scene.solver.timeStep > 0 ? 1 : scheme.mostCourant();
    return !(signal > kAbsurdSpeed || signal * step.flow.dt > mostCourant * _stage.grid.voxel);
}

double Schedule::particleTime(const PlannedStep& step, double signal) {
    const double dt = step.flow.dt;
    const double voxels = std::max(0.0, signal - _now.gas.atmosphere().soundSpeed()) * dt / _stage.grid.voxel;
    // Moving bodies must meet the particles at every step.
    const bool mayWait = !step.reachesStop && !_now.clock.isSlow() && !_solids.anyMoving();
    return _now.clock.particleLag.addStep(dt, voxels, mayWait);
}

void Schedule::finish(const PlannedStep& step, double signal) {
    Clock& clock = _now.clock;
    clock.time = step.reachesStop ? step.stop : clock.time + step.flow.dt;
    clock.signal = std::max({signal, clock.signal / kStepGrowth,
                             clock.isSlow() ? leastSlowSpeed(_stage) : _now.gas.atmosphere().soundSpeed()});
    clock.slowSteps += clock.isSlow() ? 1 : 0;
    clock.steps += 1;
    clock.cellUpdates += clock.isSlow() ? voxelsIn(_now.slowWindow.cells()) : _now.gas.activeCells();
}

} // namespace brisance
