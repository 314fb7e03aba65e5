#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"

namespace brisance {

/// Dimension-split MUSCL-Hancock with HLLC fluxes (Toro, Riemann Solvers and Numerical Methods for Fluid
/// Dynamics): conservative, second order, and stable up to a Courant number of 1.
std::unique_ptr<FlowScheme> makeHllcScheme();

} // namespace brisance
