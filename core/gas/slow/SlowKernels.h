#pragma once // Internal: see app/api.

#include "core/gas/slow/PressureSolver.h"
#include "core/gas/slow/SlowGas.h"

// The parts of a slow step. SlowFlow.cpp has their order.
namespace brisance {

/// The voxels of gas, without their walls. See SlowGas::read and write.
void readBricks(SlowGas& slow, const GasGrid& gas);
void writeBricks(const SlowGas& slow, GasGrid& gas);

/// Adds the force ε h (N × ω), where N points toward stronger vorticity (Fedkiw, Stam and Jensen 2001). It
/// overwrites the fluxes and the level's scratch field.
void confineVorticity(SlowGas& gas, PressureSolver::Level& level, float epsilon, float dt);

/// Finds the fluxes that the last step's pressure would give, and the equations for the change of pressure
/// that makes them fit the divergence source.
void predictFluxes(SlowGas& gas, PressureSolver::Level& equations, float dt);
/// Applies that change to the pressure and the fluxes.
void correctFluxes(SlowGas& gas, const PressureSolver::Level& equations, const float* change);
/// By pressure and buoyancy.
void accelerate(SlowGas& gas, float seconds);

/// The share of a voxel's gas that a sweep would take out of it.
struct Courant {
    float most;    ///< Infinite if any is not a number.
    float typical; ///< The mean, weighted by its square, and so by the energy of motion.
};
Courant courantOf(const SlowGas& gas, const std::array<int, 3>& axisOrder);
/// Moves the gas by that share of the fluxes, an axis at a time.
void transport(SlowGas& gas, const std::array<int, 3>& axisOrder, float share);

} // namespace brisance
