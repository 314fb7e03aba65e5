// One step, and its parts. SimulationRun.cpp has what comes between steps.

#include "core/simulation/Simulation.h"

#include "core/fire/Aftermath.h"
#include "core/fire/SmokeEdge.h"
#include "core/gas/Burning.h"
#include "core/particles/debris/Flight.h"
#include "core/particles/debris/Grit.h"
#include "core/particles/debris/Launch.h"
#include "core/simulation/FineStart.h"

namespace brisance {

/// In the order of the paper's section 4. Returns false if it failed.
bool Simulation::step(const PlannedStep& planned) {
    const FlowStep& flow = planned.flow;
    // 1 to 3. The gas pushes and breaks the solids, their voxels follow them, and they displace the gas.
    _solids.advance(_now.gas, _schemes.current(), clock().time, flow);
    _schemes.takeDisplacedGas();
    // 4. The gas is updated (section 3).
    burnAndStir(flow.dt);
    const double signal = _schemes.advance(flow);
    if (!_schedule.wasStable(planned, _schemes.current(), signal))
        return false;
    // It carries fire and dust (section 5).
    carryParticles(flow.dt, _schedule.particleTime(planned, signal));
    _schedule.finish(planned, signal);
    listenForBlasts();
    carryDebris(planned);
    endFineStart();
    // Charges whose time has come release their gas (section 3.4).
    detonate();
    readProbes();
    return true;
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
    if (cadence::kSmoke.isDue(clock()))
        workSmokeEdge(_now.gas, _solids.walls(), _stage.scene, _fireball, clock().steps,
                      cadence::kSmoke.stepsApart(clock()) * dt);
}

/// Tracers and dust go for `carriedFor` seconds, which may be none or several steps.
void Simulation::carryParticles(double dt, double carriedFor) {
    _particles.advance(_now.particles, _now.gas, _solids.stepStart(), clock().steps, dt, carriedFor);
    pushDebris(_now.debris, _stage.scene, _solids);
    _staining.advance(_now.particles.stains, _now.gas, clock().steps, dt);
}

void Simulation::listenForBlasts() {
    if (cadence::kListening.isDue(clock()))
        _now.blasts.listen(_now.gas, _stage.scene.domain, clock().time);
}

void Simulation::carryDebris(const PlannedStep& planned) {
    if (cadence::kDebris.isDue(clock()) || clock().time == planned.stop)
        catchUpDebris();
    launchGrit(_now.debris, _solids.breakage().dust(), _stage.scene, clock().steps);
}

void Simulation::catchUpDebris() {
    if (!_stage.scene.hasDebris())
        return;
    const bool anyFired =
        std::ranges::any_of(_now.fired, [](double time) { return time != Charges::kNotYet; });
    advanceDebris(_now.debris, _stage.scene, _now.gas, _solids, clock().time, anyFired ? _fireball : 0);
}

/// When that time has come, a draft takes the gas of its charges from a finer run.
void Simulation::endFineStart() {
    if (!_schedule.isAtFineStartEnd())
        return;
    _schemes.returnToShocks();
    _now.clock.signal = std::max(_now.clock.signal, takeFineStart(_stage, _now.gas, _solids.walls()));
}

void Simulation::detonate() {
    const Charges::Fired before = _now.fired;
    const double burst = _charges.detonate(_now.fired, clock().time, _now.gas, _solids, _schemes.shocks());
    if (burst > 0)
        _schemes.returnToShocks();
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

} // namespace brisance
