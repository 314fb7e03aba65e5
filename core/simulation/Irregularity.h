#pragma once // Internal: see app/api.

#include "core/geometry/Voxeliser.h"
#include "core/particles/ParticleFrame.h"
#include "core/solids/Solids.h"

// A real charge is uneven, and real air is never still. Without either, only the grid breaks a fireball's
// symmetry.
namespace brisance {

/// For each part of a charge, factors for its mass and for its energy that keep the whole of each as it was.
std::vector<Eigen::Array2d> unevenness(const std::vector<PartialVolume>& parts, const Detonation& charge,
                                       const Turbulence& turbulence, std::size_t seed);

/// Adds faint eddies to the air that the charge's fireball will fill, as far as its centre can see.
void stirAir(GasGrid& gas, const Solids& solids, const Detonation& charge, double pressure,
             const Turbulence& turbulence, std::size_t seed);

} // namespace brisance
