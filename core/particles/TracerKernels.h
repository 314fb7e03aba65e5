#pragma once // Internal: see app/api.

#include "core/particles/FlowField.h"
#include "core/particles/FrameTracers.h"
#include "core/particles/Tracers.h"
#include <functional>
#include <span>

namespace brisance {

/// Where a particle that tries to go from one point to another ends up.
using Slide = std::function<Quad(const Quad& from, const Quad& to)>;

/// One step of Heun's method, second order, in which the velocity at each step's end is reused at the start
/// of the next. It asks `slide` about tracers near a wall. Returns the bounds of where they end.
QuadBox advectPacks(std::span<TracerPack> packs, const FlowField& momentum, float dtOverVoxel,
                    const Slide& slide);

/// Up to a group's worth of tracers as a frame keeps them, with the gas's temperature, or
/// `fallbackTemperature` where there is no gas.
void describePacks(std::span<const TracerPack> packs, const FlowField& pressure, const VoxelGrid& grid,
                   float fallbackTemperature, TracerGroup& group);

} // namespace brisance
