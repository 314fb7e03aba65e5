#pragma once // Internal: see app/api.

#include "core/gas/stencil/Tile.h"

namespace brisance {

/// The largest diffusivity × Δt / h² that the explicit terms are given.
inline constexpr float kMostDiffusion = 1.0F / 16;

/// The longest step at which gas a quarter as dense as the air still diffuses at its true rate.
double diffusionStepLimit(const Air& air, double voxel);

/// Real air diffuses less in one step than a float can show. So the time is saved up, and the terms are
/// applied when they have come to a ten-thousandth of the difference between neighbours.
bool diffusionIsDue(const Air& air, double voxel, double savedSeconds);

/// Viscosity with its dissipation, and heat conduction, as a step of their own.
class Diffusion {
public:
    void apply(GasGrid& gas, const Walls& walls, double seconds);

private:
    TilePass _pass;
};

} // namespace brisance
