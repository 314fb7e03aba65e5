#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/scene/Physics.h"

// Afterburning, which the paper leaves open. Fuel burns where it is hot and meets air, and its heat goes into
// the gas's energy. Its own mass is neglected.
namespace brisance {

/// The air that a kilogram of fuel burns, in kg. Petrol takes 15. This gas's heat capacity does not rise with
/// its temperature as real air's does, so it takes more to give a real flame's 2400 K.
inline constexpr float kAirForFuel = 20;

/// Burns fuel, makes smoke, and radiates heat away, over `dt`.
void burn(GasGrid& gas, const Burning& burning, double dt);

/// What of a row's gas has burnt or came from a charge, kg/m³. `fire` may be null, here and below.
Lanes burntGasIn(const GasRow& gas, const FireRow* fire);
/// Leaves that share of a row's smoke and visible products. The rest stays as spent air.
void thinSmoke(GasRow& gas, FireRow* fire, const Lanes& kept);

/// The heat that is being released in a row, MW/m³.
Lanes flameIn(const GasRow& gas, const FireRow& fire, const Burning& burning);

} // namespace brisance
