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
bool Simulation::step(const PlannedStep& planned, Samples& samples) {
    // 1 to 3. The gas pushes and breaks the solids, their voxels follow them, and they displace the gas.
    _forces.place(_now);
    _solids.noteMoments(samples.within(planned));
    _solids.advance(_now.gas, _schemes.current(), clock().time, planned.flow, steering(planned.flow.dt));
    _schemes.takeDisplacedGas();
    // 4. The gas is updated: on a copy as far as each sample, and then in earnest.
    sampleWithin(planned, samples);
    return advanceGas(planned);
}

/// An aim overrules the forces.
Solids::Steering Simulation::steering(double dt) const {
    if (!_forces.anyOnBodies() && _director.isIdle())
        return {};
    return [this, dt](int body, BodyState& gain) {
        gain.velocity += _forces.gainOf(_solids.states()[body], dt);
        _director.steer(body, gain, clock().time, dt);
    };
}

/// With the fire and dust that it carries (sections 3 and 5).
bool Simulation::advanceGas(const PlannedStep& planned) {
    burnAndStir(planned.flow.dt);
    const double signal = _schemes.advance(planned.flow);
    if (!_schedule.wasStable(planned, _schemes.current(), signal))
        return false;
    carryParticles(planned, _schedule.particleTime(planned, signal));
    _schedule.finish(planned, signal);
    listenForBlasts();
    carryDebris(planned);
    return true;
}

void Simulation::burnAndStir(double dt) {
    for (std::size_t i = 0; i < _now.fired.size(); ++i) {
        if (_now.fired[i] == Charges::kNotYet)
            continue;
        const double age = clock().time - _now.fired[i];
        _lobes.shed(_now.gas, _solids, i, _charges.blast(i), age, dt);
        if (const Charge& charge = _stage.scene.charges[i]; age < charge.burnTime)
            feedAftermath(_now.gas, _solids, _charges.blastNow(i, clock().time, _solids),
                          std::uint64_t(_stage.scene.turbulence.seed) << 32 | std::uint64_t(charge.seed), age,
                          dt);
    }
    burn(_now.gas, shelteredBurning(_stage.scene.burning), dt);
    if (const double span = cadence::kSmoke.stepsApart(clock()) * dt; cadence::kSmoke.isDue(clock())) {
        workSmokeEdge(_now.gas, _solids.walls(), _stage.scene, _now.fireball, {clock().time, span});
        _forces.actOnGas(_now, span);
        if (_forces.thinTracers(_now, span))
            _particles.forgetBounds();
    }
}

/// Tracers and dust go for `carriedFor` seconds, which may be none or several steps. A sample gives birth to
/// nothing, here or among the debris, since the step itself would give those ids to others.
void Simulation::carryParticles(const PlannedStep& planned, double carriedFor) {
    const double dt = planned.flow.dt;
    if (planned.isSample)
        _particles.carry(_now.particles, _now.gas, _solids.stepStart(), carriedFor);
    else
        _particles.advance(_now.particles, _now.gas, _solids.stepStart(), clock().steps, dt, carriedFor);
    pushDebris(_now.debris, _stage.scene, _solids);
    _staining.advance(_now.particles.stains, _now.gas, clock().steps, dt);
}

void Simulation::listenForBlasts() {
    if (cadence::kListening.isDue(clock()))
        _now.blasts.listen(_now.gas, _stage.scene.domain, clock().time);
}

void Simulation::carryDebris(const PlannedStep& planned) {
    if (cadence::kDebris.isDue(clock()) || planned.reachesStop)
        catchUpDebris();
    if (!planned.isSample)
        launchGrit(_now.debris, _solids.breakage().dust(), _stage.scene, clock().steps);
}

void Simulation::catchUpDebris() {
    if (_stage.scene.hasDebris()) {
        _forces.actOnDebris(_now.debris, clock().time - _now.debris.time);
        advanceDebris(_now.debris, _stage.scene, _now.gas, _solids, clock().time, _now.fireball);
    }
    _now.debris.time = clock().time;
}

/// What happens between steps.
void Simulation::endStep() {
    endFineStart();
    followTracks();
    detonate();
    directBodies();
    readProbes(_stretchReadings);
}

void Simulation::directBodies() {
    if (!_director.isIdle())
        _director.update(clock().time, _charges.detonations(_now.fired), _now.fireball);
}

/// A change of wind is felt everywhere at once, as that of the weather is.
void Simulation::followTracks() {
    const Vec3 before = _now.gas.wind();
    takeKeyedValues();
    if (const Vec3 change = _now.gas.wind() - before; !change.isZero(0)) {
        requireMemory(_stage.grid.cellCount(), _stage.scene, _limits.memory);
        _now.gas.accelerate(change);
        _now.clock.signal += (clock().isSlow() ? kSlowCourant : 1) * change.norm();
    }
}

void Simulation::takeKeyedValues() {
    _tracks.applyPhysics(_stage.scene, clock().time);
    for (const KeyedParameter& keyed : _tracks.all())
        for (int i = 0;
             keyed.isPhysics() && keyed.path().item.group == GroupId::Charges && i < int(_sources.size());
             ++i)
            if (int(_sources[i]) == keyed.path().item.index)
                keyed.apply(_stage.scene, clock().time, {GroupId::Charges, i});
    if (_stage.scene.air != _now.gas.atmosphere().air())
        _now.gas.setAir(_stage.scene.air);
}

/// When that time has come, a draft takes the gas of its charges from a finer run.
void Simulation::endFineStart() {
    if (!_schedule.isAtFineStartEnd())
        return;
    _schemes.returnToShocks();
    _now.clock.signal = std::max(_now.clock.signal, takeFineStart(_stage, _now.gas, _solids.walls()));
}

/// Charges whose time has come release their gas (section 3.4).
void Simulation::detonate() {
    const Charges::Fired before = _now.fired;
    if (_stage.scene.domain.grow && _charges.anyWaiting(before, clock().time) &&
        !_stage.grid.bounds().contains(VoxelGrid::of(_stage.scene.domain).bounds()))
        followSmoke();
    const double burst = _charges.detonate(_now.fired, clock().time, _now.gas, _solids, _schemes.shocks());
    if (burst > 0)
        _schemes.returnToShocks();
    _now.clock.signal = std::max(_now.clock.signal, burst);
    _now.buriedShares = _charges.buriedShares();
    _now.chargePoses = _charges.poses();
    if (_now.fired != before)
        release(before);
}

/// The tracers and the debris of the charges that have just gone off.
void Simulation::release(const Charges::Fired& before) {
    catchUpDebris();
    // A pattern's first burst claims tracers for all of it, or each would thin those of the last.
    const auto patternsBegun = [&](const Charges::Fired& fired) {
        std::vector<bool> begun(fired.size());
        for (std::size_t i = 0; i < fired.size(); ++i)
            begun[_sources[i]] = begun[_sources[i]] || fired[i] != Charges::kNotYet;
        return begun;
    };
    const std::vector<bool> had = patternsBegun(before);
    const std::vector<bool> have = patternsBegun(_now.fired);
    const std::vector<double> volumes = _charges.volumes();
    double joining = 0;
    for (std::size_t i = 0; i < volumes.size(); ++i)
        joining += have[_sources[i]] && !had[_sources[i]] ? volumes[i] : 0;
    _particles.share(_now.particles, joining);

    for (std::size_t i = 0; i < before.size(); ++i) {
        if (_now.fired[i] == before[i])
            continue;
        const Blast blast = _charges.blast(i);
        _now.fireball = std::max(_now.fireball, blast.fireball);
        _now.hasFuel = _now.hasFuel || blast.charge.hasFuel();
        if (!blast.charge.explodes())
            continue;
        _particles.seed(_now.particles, i, _now.gas, _now.chargePoses[i].worldFromShape());
        const DebrisSurroundings around(_stage.scene, _now.gas, _solids);
        launchDebris(_now.debris, blast, blast.charge.seed, _stage.scene, &around);
    }
}

void Simulation::readProbes(std::vector<ProbeReading>& readings) const {
    for (int i = 0; i < int(_stage.scene.probes.size()); ++i)
        readings.push_back({clock().time, i, gasAt(_stage.scene.probes[i].position)});
}

} // namespace brisance
