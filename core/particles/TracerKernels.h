#pragma once

#include "core/particles/FlowField.h"
#include "core/particles/FrameTracers.h"
#include "core/particles/Tracers.h"
#include <functional>
#include <span>

namespace brisance {

/// Where a particle that tries to go from one point to another ends up.
using Slide = std::function<Quad(const Quad& from, const Quad& to)>;

/// One step of Heun's method, second order, in which each step's closing velocity opens the next. `reach` is
/// Δt / h. It asks `slide` about tracers near a wall. Returns the bounds of where they end.
QuadBox carryPacks(std::span<TracerPack> packs, const FlowField& momentum, float reach, const Slide& slide);

/// Up to a group's worth of tracers as a frame keeps them, with the gas's temperature, or `otherwise` where
/// there is no gas.
void describePacks(std::span<const TracerPack> packs, const FlowField& pressure, const VoxelGrid& grid,
                   float otherwise, TracerGroup& group);

} // namespace brisance
