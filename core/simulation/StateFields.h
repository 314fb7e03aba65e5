#pragma once // Internal: see app/api.

#include "core/simulation/SimulationState.h"
#include "core/solids/bodies/PieceFields.h"

// The one list of a simulation's state. Checkpoints are saved and loaded by it, and the state is hashed by
// it. A field that is added to one of these structs must be named here, or this does not compile.
namespace brisance {

BRISANCE_FIELDS(ParticleLag, steps, seconds, voxels)
BRISANCE_FIELDS(Clock, time, steps, cellUpdates, retries, signal, savedDiffusion, slowSteps, slowSince,
                particleLag)
BRISANCE_FIELDS(SlowWindow, first, last)
BRISANCE_FIELDS(Errand, phase, launch, arrival, miss)
BRISANCE_FIELDS(SmokeCut, happened, side, time)
BRISANCE_FIELDS(GasTotals, mass, energy, products, fuel, smoke)

BRISANCE_FIELDS(TracerPack, position, velocity)
BRISANCE_FIELDS(Tracers, packs, ids)
BRISANCE_FIELDS(DustPuff, position, velocity, eddy, eddyFade, diameter, age, id)
BRISANCE_FIELDS(ParticleState, tracers, dust, nextDustId, stains, sharingVolume, filledVolume, nextTracerId)

BRISANCE_FIELDS(Arrival, time, peak, site)
BRISANCE_FIELDS(BlastRecord, arrivals, latest)
BRISANCE_FIELDS(ChargePose, matrix, velocity)
BRISANCE_FIELDS(Projectile, position, velocity, radius, dragLength, age, life, kelvin, fireball, travelled,
                nextPuffAt, id, kind)
BRISANCE_FIELDS(TrailPuff, position, velocity, stray, radius, swelling, smoke, dust, heat, rise, period, age,
                life)
BRISANCE_FIELDS(DebrisState, projectiles, puffs, time, nextId, ranOutOfPuffs)

BRISANCE_FIELDS(Pose, position, rotation)
BRISANCE_FIELDS(BodyState, pose, velocity, spin, restTime)
BRISANCE_FIELDS(SolidsState::Volume, cell, volume, excess, owed, pace)
BRISANCE_FIELDS(SolidsState, bodies, voxelisedAt, volumes, pieces)

/// All but its bricks, which are large enough to be written and hashed where they lie.
template <SameButForConst<GasGrid> Self>
auto fieldsOf(Self& gas) {
    return std::tie(gas.boundaryVelocities());
}

BRISANCE_FIELDS(SimulationState, gas, clock, fired, particles, solids, atStart, slowPressure, buriedShares,
                smokeCut, chargePoses, debris, blasts, slowWindow, delays, fireball, hasFuel, errands)

} // namespace brisance
