#pragma once // Internal: see app/api.

namespace brisance {

/// The gas's ratio of specific heats.
inline constexpr float kGamma = 1.4F;
/// Of petrol, J/kg.
inline constexpr float kHeatOfFuel = 43e6F;

} // namespace brisance
