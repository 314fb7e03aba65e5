#include "core/simulation/Schedule.h"

#include "core/gas/stencil/Diffusion.h"
#include "core/simulation/FineStart.h"
#include "core/simulation/HandOver.h"
#include "core/simulation/SlowWindow.h"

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
/// A step is this share longer, rather than leave a sliver to the next.
constexpr double kStepSlack = 1e-6;

} // namespace

PlannedStep PlannedStep::upTo(double time) const {
    PlannedStep part{flow, time, true, true};
    const double left = std::min(end - time, (1 - kStepSlack) * flow.dt);
    part.flow.dt -= left;
    part.flow.diffusionTime = std::max(0.0, flow.diffusionTime - left);
    return part;
}

Schedule::Schedule(const Stage& stage, const Charges& charges, const Solids& solids, SimulationState& now)
    : _stage(stage), _charges(charges), _solids(solids), _now(now), _fineStartEnd(fineStartEnd(stage)) {}

PlannedStep Schedule::plan(const FlowScheme& scheme, const Course& course) {
    const Scene& scene = _stage.scene;
    Clock& clock = _now.clock;
    // Only the step that meets a stop knows of it, so nothing depends on what is yet to come.
    const double stop = course.ignoresStops ? course.until : std::min(course.until, nextStop());
    const double uncut = uncutStep(scheme, course);
    const bool reachesStop = stop - clock.time <= (1 + kStepSlack) * uncut;
    const double dt = reachesStop ? stop - clock.time : uncut;

    FlowStep step{dt, scheme.isSplit() && clock.steps % 2 == 1, 0};
    step.mostSubsteps = allowsSubsteps() ? kMostSubsteps : 1;
    step.stillThreshold = scene.solver.prune ? float(scene.solver.pruneThreshold) : 0;
    step.wallsAreFixed = !_solids.anyMoving();
    clock.savedDiffusion += dt;
    if (diffusionIsDue(scene.air, _stage.grid.voxel, clock.savedDiffusion))
        step.diffusionTime = std::exchange(clock.savedDiffusion, 0);
    return {step, reachesStop ? stop : clock.time + dt, reachesStop};
}

double Schedule::nextStop() const {
    const double time = _now.clock.time;
    const double stop = _charges.nextDelay(time);
    return time < _fineStartEnd ? std::min(stop, _fineStartEnd) : stop;
}

bool Schedule::meetsStop(const FlowScheme& scheme, const Course& course) const {
    return nextStop() - _now.clock.time <= (1 + kStepSlack) * uncutStep(scheme, course);
}

double Schedule::uncutStep(const FlowScheme& scheme, const Course& course) const {
    const double longest = course.scale * longestStep(scheme);
    const double remaining = course.until - _now.clock.time;
    return std::isinf(remaining) ? longest
                                 : remaining / std::max(1.0, std::ceil(remaining / longest - kStepSlack));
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
    const double strongFor = kStrongShockFireballs * _now.fireball / _now.gas.atmosphere().soundSpeed();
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
    clock.time = step.end;
    clock.signal = std::max(
        {signal, clock.signal / kStepGrowth,
         clock.isSlow() ? leastSlowSpeed(_stage, _now.hasFuel) : _now.gas.atmosphere().soundSpeed()});
    clock.slowSteps += clock.isSlow() ? 1 : 0;
    clock.steps += 1;
    clock.cellUpdates += clock.isSlow() ? voxelsIn(_now.slowWindow.cells()) : _now.gas.activeCells();
}

} // namespace brisance
