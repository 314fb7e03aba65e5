#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/geometry/Field3.h"
#include "render/optics/Medium.h"

namespace brisance {

/// The water, in kg/m³, that condenses when still air of that relative humidity is brought to that pressure,
/// as a share of its own, and that temperature.
float condensedWater(float humidity, float stillKelvin, float pressureRatio, float kelvin);

/// The condensation cloud, or Wilson cloud, where the pressure falls behind a shock. Empty if there is none.
/// Positions are from renderOrigin.
Field3<Medium> mistOf(const Frame& frame, const Scene& scene);

} // namespace brisance
