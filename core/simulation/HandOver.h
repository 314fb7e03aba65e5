#pragma once // Internal: see app/api.

#include "core/particles/ParticleFrame.h"
#include "core/simulation/SimulationState.h"

// When the shock scheme and slow flow take over from each other.
namespace brisance {

/// The speed that should size the first slow step, if the shocks have left and slow steps would be the
/// cheaper. The machine plays no part in this, or farm nodes would differ, and nor do the frames.
std::optional<double> speedForSlowFlow(const Stage& stage, const SimulationState& state, const Solids& solids,
                                       const std::vector<Detonation>& detonations);

/// Slow steps are never sized for less than this speed, so that buoyancy and burning cannot speed the gas
/// past its limit within one.
double leastSlowSpeed(const Stage& stage, bool hasFuel);

/// Whether slow gas has been driven so fast that it needs the shock scheme again.
bool outrunsSlowFlow(const GasGrid& gas, const Solids& solids, double signal);

} // namespace brisance
