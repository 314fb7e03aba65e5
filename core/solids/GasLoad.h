#pragma once

#include "core/flow/FlowScheme.h"
#include "core/solids/Body.h"

namespace brisance {

/// Whether a fixed solid that borders `cell` stands between two points.
using ScreenTest = std::function<bool(const CutCell& cell, const Vec3& from, const Vec3& to)>;

/// Fluid to solid (the paper's section 4.1): changes a rigid body's velocity and spin by what the dynamic
/// overpressure on its surface does in `dt`.
void pushByGas(const Body& body, BodyState& state, const GasGrid& gas, const Walls& walls,
               const FlowScheme& scheme, const ScreenTest& isScreened, double dt);

} // namespace brisance
