#include "core/simulation/Simulation.h"

#include "core/fire/Aftermath.h"
#include "core/fire/SmokeEdge.h"
#include "core/gas/FreeSides.h"
#include "core/gas/Pruning.h"
#include "core/gas/hllc/HllcScheme.h"
#include "core/gas/stencil/Diffusion.h"
#include "core/gas/stencil/DonorAcceptorScheme.h"
#include "core/particles/debris/Flight.h"
#include "core/particles/debris/Grit.h"
#include "core/particles/debris/Launch.h"
#include "core/particles/debris/Puffs.h"
#include "core/simulation/FineStart.h"
#include "core/simulation/GrowingDomain.h"
#include "core/simulation/HandOver.h"
#include "core/simulation/SlowWindow.h"
#include "core/simulation/StateFields.h"
#include "core/stage/Fireball.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A stretch that fails is run again with halved steps, up to this many times.
constexpr int kMostHalvings = 4;
/// A step is at most this much longer than the one before.
constexpr double kStepGrowth = 1.25;
/// No gas within the parameters' ranges is this fast, in m/s.
constexpr double kAbsurdSpeed = 1e8;
/// The paper's scheme adds up the speeds along the three axes, so the first step after slow flow allows for
/// that.
constexpr double kUnsplitSpeedFactor = 3;
/// Slow flow is considered once in this many steps.
constexpr int kHandOverEvery = 8;
/// Its window is fitted once in this many, in which no gas crosses the room that is kept.
constexpr int kWindowEvery = 2;
/// See FlowStep. Sound in a flame is three times as fast as in air.
constexpr int kMostSubsteps = 3;
/// A shock counts as strong while sound crosses this share of the fireball.
constexpr double kStrongShockFireballs = 0.3;

/// Smoke moves about a voxel in this many of the shock scheme's steps, so its edge is worked no more often.
constexpr int kSmokeEdgeEvery = 8;
/// Debris is stepped once in this many of those, which is still several times while a blast wave passes it.
constexpr int kDebrisEvery = 3;
/// A wave's peak is a few voxels thick, and takes more steps than this to pass.
constexpr int kListenEvery = 2;
/// A cut is looked for once in this many steps.
constexpr int kCutCheckEvery = 4;

std::unique_ptr<FlowScheme> makeScheme(const SolverSettings& solver) {
    if (solver.scheme == Scheme::Hllc)
        return makeHllcScheme();
    return makeDonorAcceptorScheme(solver.timeStep > 0 ? Carrier::Mean : Carrier::Tentative);
}

} // namespace

Simulation::Simulation(Stage stage, const SolverLimits& limits)
    : _stage(withRepeats(std::move(stage))), _limits(limits), _shockScheme(makeScheme(_stage.scene.solver)),
      _solids(_stage), _charges(_stage), _lobes(_stage), _fireball(largestFireball(_stage)),
      _fineStartEnd(fineStartEnd(_stage)), _particles(_stage, _solids, _charges.volumes()),
      _staining(_stage, _solids), _now(SimulationState::stillAir(_stage)),
      _lastStart(SimulationState::stillAir(_stage)),
      _slowFlow(makeSlowFlow(_now.slowPressure, _stage.scene.turbulence.swirl, limits.pressureIterations)) {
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

bool Simulation::advanceTo(double time, const StepWatcher& watcher) {
    _now.solids = _solids.save();
    _lastStart = _now;
    const std::size_t readingsBefore = _readings.size();
    for (int halvings = 0; clock().time < time;) {
        if (step(time, std::ldexp(1.0, -halvings))) {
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

/// One step, in the order of the paper's section 4. Returns false if it failed.
bool Simulation::step(double until, double stepScale) {
    Clock& clock = _now.clock;
    followSmoke();
    chooseScheme(until - _lastStart.clock.time);
    until = std::min(until, _charges.nextDelay(clock.time));
    if (clock.time < _fineStartEnd)
        until = std::min(until, _fineStartEnd);
    if (clock.isSlow())
        fitSlowWindow();
    else
        wakeDisturbedAir(_now.gas, _stage.scene.solver.pruneThreshold);
    requireMemory(_now.gas.activeCells(), _stage.scene, _limits.memory);
    const FlowStep step = planStep(until, stepScale);

    _solids.advance(_now.gas, scheme(), clock.time, step);
    if (clock.isSlow())
        _slowFlow->resetPressure(_now.gas, _solids.uncoveredCells());
    burnAndStir(step.dt);
    const double signal = scheme().advance(_now.gas, _solids.walls(), step);
    if (!clock.isSlow())
        advanceFreeSides(_now.gas, step.dt);

    const double mostCourant = _stage.scene.solver.timeStep > 0 ? 1 : scheme().mostCourant();
    if (signal > kAbsurdSpeed || signal * step.dt > mostCourant * _stage.grid.voxel)
        return false;
    carryParticles(step.dt, signal, step.dt >= until - clock.time);
    pushDebris(_now.debris, _stage.scene, _solids);
    _staining.advance(_now.particles.stains, _now.gas, clock.steps, step.dt);
    clock.time = step.dt < until - clock.time ? clock.time + step.dt : until;
    clock.signal = std::max({signal, clock.signal / kStepGrowth,
                             clock.isSlow() ? leastSlowSpeed(_stage) : _now.gas.atmosphere().soundSpeed()});
    clock.slowSteps += clock.isSlow() ? 1 : 0;
    clock.steps += 1;
    clock.cellUpdates += clock.isSlow() ? voxelsIn(_now.slowWindow.cells()) : _now.gas.activeCells();
    if (!clock.isSlow() && clock.steps % kListenEvery == 0)
        _now.blasts.listen(_now.gas, _stage.scene.domain, clock.time);
    if (clock.isSlow() || clock.steps % kDebrisEvery == 0 || clock.time == until)
        catchUpDebris();
    launchGrit(_now.debris, _solids.breakage().dust(), _stage.scene, clock.steps);
    if (clock.time == _fineStartEnd) {
        if (clock.isSlow())
            returnToShocks();
        clock.signal = std::max(clock.signal, takeFineStart(_stage, _now.gas, _solids.walls()));
    }
    detonate();
    readProbes();
    return true;
}

void Simulation::chooseScheme(double longestStep) {
    Clock& clock = _now.clock;
    const SolverSettings& solver = _stage.scene.solver;
    if (clock.isSlow() && outrunsSlowFlow(_now.gas, _solids, clock.signal))
        returnToShocks();
    if (clock.isSlow() || !solver.slowFlow || solver.timeStep > 0 || clock.steps % kHandOverEvery != 0)
        return;
    if (const auto speed =
            speedForSlowFlow(_stage, _now, _solids, _charges.detonations(_now.fired), longestStep)) {
        requireMemoryForSlowFlow(_stage.scene, _limits.memory);
        clock.slowSince = clock.time;
        clock.signal = *speed;
    }
}

void Simulation::returnToShocks() {
    const GasState fastest = GasState::of(_now.gas.at(mostViolentCell(_now.gas)));
    _now.clock.slowSince = Clock::kShocks;
    _now.clock.signal = kUnsplitSpeedFactor * fastest.velocity.norm() + fastest.soundSpeed();
    _now.slowPressure.clear();
    _now.slowWindow = {};
    matchFreeSides(_now.gas);
}

void Simulation::fitSlowWindow() {
    if (_now.slowWindow == SlowWindow() || clock().slowSteps % kWindowEvery == 0) {
        const CellRange cells = windowForSlowFlow(_stage.scene, _now, _solids, clock().signal);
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

/// Moving bodies must meet the particles at every step.
void Simulation::carryParticles(double dt, double signal, bool isLast) {
    Clock& clock = _now.clock;
    const double voxels = std::max(0.0, signal - _now.gas.atmosphere().soundSpeed()) * dt / _stage.grid.voxel;
    const bool mayWait = !isLast && !clock.isSlow() && !_solids.anyMoving();
    _particles.advance(_now.particles, _now.gas, _solids.stepStart(), clock.steps, dt,
                       clock.particleLag.addStep(dt, voxels, mayWait));
}

/// Substeps blunt a strong shock a little, and over seconds they damp the eddies in hot gas. So they serve
/// only between a blast's first moments and the hand-over.
bool Simulation::allowsSubsteps() const {
    const double strongFor = kStrongShockFireballs * _fireball / _now.gas.atmosphere().soundSpeed();
    return _stage.scene.solver.slowFlow && _stage.scene.solver.timeStep <= 0 &&
           std::ranges::none_of(_now.fired, [&](double fired) {
               return fired != Charges::kNotYet && clock().time - fired < strongFor;
           });
}

FlowStep Simulation::planStep(double until, double stepScale) {
    const Scene& scene = _stage.scene;
    Clock& clock = _now.clock;
    const double voxel = _stage.grid.voxel;
    const double stable = scheme().courantNumber() * voxel / clock.signal;
    double dt = std::min(scene.solver.timeStep > 0 ? scene.solver.timeStep : stable,
                         diffusionStepLimit(scene.air, voxel));
    dt = stepScale * _solids.stepLimit(clock.time, dt);
    // Equal steps that end exactly at `until`, with no very short one last.
    const double remaining = until - clock.time;
    dt = remaining / std::max(1.0, std::ceil(remaining / dt - 1e-6));

    FlowStep step{dt, scheme().isSplit() && clock.steps % 2 == 1, 0};
    step.mostSubsteps = allowsSubsteps() ? kMostSubsteps : 1;
    step.stillThreshold = scene.solver.prune ? float(scene.solver.pruneThreshold) : 0;
    step.wallsAreFixed = !_solids.anyMoving();
    clock.savedDiffusion += dt;
    if (diffusionIsDue(scene.air, voxel, clock.savedDiffusion))
        step.diffusionTime = std::exchange(clock.savedDiffusion, 0);
    return step;
}

/// Moves the box with the smoke, or notes that it cuts it.
void Simulation::followSmoke() {
    const Scene& scene = _stage.scene;
    if (!clock().isSlow() && clock().steps % kSmokeEdgeEvery != 0)
        return;
    if (!scene.domain.grow) {
        // Smoke without fuel is drawn as tracers, which drift out of the box and fade.
        if (scene.hasFuel() && !_now.smokeCut.happened && clock().steps % kCutCheckEvery == 0)
            if (const auto side = sideCuttingSmoke(_now.gas))
                _now.smokeCut = {true, *side, clock().time};
        return;
    }
    const bool keepAuthored = !clock().isSlow() || _charges.anyWaiting(_now.fired, scene.time.duration);
    if (const auto region = regionForSmoke(scene, _now, _solids, keepAuthored)) {
        requireMemoryToGrow(*region, clock().time, scene, _limits.memory);
        _now.solids = _solids.save();
        restore(movedToRegion(std::move(_now), *region));
        matchFreeSides(_now.gas);
    }
}

void Simulation::useRegion(const VoxelGrid& region) {
    if (std::exchange(_stage.grid, region) == region)
        return;
    _charges.followGrid();
    // Their working memory is laid out for the grid.
    _shockScheme = makeScheme(_stage.scene.solver);
    _slowFlow = makeSlowFlow(_now.slowPressure, _stage.scene.turbulence.swirl, _limits.pressureIterations);
}

void Simulation::burnAndStir(double dt) {
    for (std::size_t i = 0; i < _now.fired.size(); ++i) {
        if (_now.fired[i] == Charges::kNotYet)
            continue;
        const double age = clock().time - _now.fired[i];
        _lobes.shed(_now.gas, _solids, i, _charges.blast(i), age, dt);
        if (age < _stage.scene.charges[i].burnTime)
            feedAftermath(_now.gas, _solids, _charges.blastNow(i, clock().time, _solids),
                          std::uint64_t(_stage.scene.turbulence.seed) << 32 | i, age, dt);
    }
    burn(_now.gas, shelteredBurning(_stage.scene.burning), dt);
    const int every = clock().isSlow() ? 1 : kSmokeEdgeEvery;
    if (clock().steps % every == 0)
        workSmokeEdge(_now.gas, _solids.walls(), _stage.scene, _fireball, clock().steps, every * dt);
}

void Simulation::catchUpDebris() {
    if (!_stage.scene.hasDebris())
        return;
    const bool anyFired =
        std::ranges::any_of(_now.fired, [](double time) { return time != Charges::kNotYet; });
    advanceDebris(_now.debris, _stage.scene, _now.gas, _solids, clock().time, anyFired ? _fireball : 0);
}

void Simulation::detonate() {
    const Charges::Fired before = _now.fired;
    const double burst = _charges.detonate(_now.fired, clock().time, _now.gas, _solids, *_shockScheme);
    if (burst > 0 && clock().isSlow())
        returnToShocks();
    _now.clock.signal = std::max(_now.clock.signal, burst);
    _now.buriedShares = _charges.buriedShares();
    _now.chargePoses = _charges.poses();
    for (std::size_t i = 0; i < before.size(); ++i) {
        if (_now.fired[i] == before[i] || !_stage.scene.charges[i].explodes())
            continue;
        _particles.seed(_now.particles, i, _now.gas, _now.chargePoses[i].worldFromShape());
        catchUpDebris();
        const DebrisSurroundings around(_stage.scene, _now.gas, _solids);
        launchDebris(_now.debris, _charges.blast(i), i, _stage.scene, &around);
    }
}

void Simulation::readProbes() {
    for (int i = 0; i < int(_stage.scene.probes.size()); ++i)
        _readings.push_back({clock().time, i, gasAt(_stage.scene.probes[i].position)});
}

void Simulation::giveUp() const {
    if (clock().isSlow() && _slowFlow->pressureSolveFailed())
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

void Simulation::restore(const SimulationState& state) {
    // A checkpoint may come from a larger machine.
    if (state.clock.isSlow())
        requireMemoryForSlowFlow(_stage.scene, _limits.memory);
    useRegion(state.gas.layout());
    _now = state;
    _solids.restore(state.solids);
    _charges.restoreBuriedShares(state.buriedShares);
    _charges.restorePoses(state.chargePoses);
    _particles.forgetBounds();
}

std::uint64_t Simulation::stateHash() const {
    return hashFields(hashGas(_now.gas), _now.particles, _now.debris, _solids.states(),
                      _solids.breakage().pieces());
}

ParticleFrame Simulation::particles() const {
    ParticleFrame frame = _particles.describe(_now.particles, _now.gas);
    frame.detonations = _charges.detonations(_now.fired);
    return frame;
}

DebrisFrame Simulation::debris() const {
    const DebrisSurroundings around(_stage.scene, _now.gas, _solids);
    return describeDebris(_now.debris, _stage.scene, &around);
}

std::vector<std::string> Simulation::warnings() const {
    std::vector<std::string> warnings = _charges.warnings();
    std::ranges::move(_charges.warningsOfStrays(_now.fired, clock().time), std::back_inserter(warnings));
    if (_now.smokeCut.happened)
        warnings.push_back(cutWarning(_now.smokeCut));
    if (_now.particles.nextDustId >= DustSources::kMostPuffs)
        warnings.push_back("Dust reached its limit of " + std::to_string(DustSources::kMostPuffs) +
                           " puffs, and no more was lifted. Lower dust.puffs.");
    if (_now.debris.ranOutOfPuffs)
        warnings.push_back("Trails reached their limit of " + std::to_string(kMostTrailPuffs) +
                           " puffs of smoke, and have gaps. Throw fewer, or raise debris.trail_width.");
    return warnings;
}

GasState Simulation::gasAt(const Vec3& point) const {
    const VoxelGrid& grid = _stage.grid;
    const Walls& walls = _solids.walls();
    const Vec3 at =
        grid.gridFromWorld(point).cwiseMax(0).cwiseMin((grid.cells - Vec3i::Ones()).cast<double>());
    const Vec3i low = at.cast<int>();
    GasState sum;
    double total = 0;
    forEachIndex(low, (low + Vec3i::Ones()).cwiseMin(grid.cells - Vec3i::Ones()), [&](const Vec3i& cell) {
        if (walls.isSolid(cell) ||
            (walls.cut(cell) != nullptr && _solids.blocks(point, decidingPoint(grid, cell))))
            return;
        // Never quite 0, for a point at the centre of a voxel that it cannot see.
        const double weight = (1 - (at - cell.cast<double>()).array().abs()).prod() + 1e-15;
        sum.addWeighted(GasState::of(_now.gas.at(cell)), weight);
        total += weight;
    });
    if (total == 0 || grid.bounds().exteriorDistance(point) > 1e-6 * grid.voxel)
        return GasState::of(_now.gas.atmosphere().conserved(low.z()));
    GasState mean;
    mean.addWeighted(sum, 1 / total);
    return mean;
}

void Simulation::setGas(const std::function<GasState(const Vec3&)>& gasAtPoint) {
    forEachIndex(Vec3i::Zero(), _stage.grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const GasState state = gasAtPoint(_stage.grid.centre(cell));
        if (!_solids.walls().isSolid(cell))
            _now.gas.set(cell, state.conserved());
        _now.clock.signal = std::max(_now.clock.signal, _shockScheme->burstSpeed(state, state));
    });
    _now.atStart = totals();
}

} // namespace brisance
