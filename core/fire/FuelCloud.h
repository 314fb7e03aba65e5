#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

namespace brisance {

/// A Gaussian cloud of fuel and smoke that is added to the gas, on its centre's side of any wall.
struct FuelCloud {
    Vec3 centre;
    double sigma;      ///< m
    double fuel;       ///< kg
    double products;   ///< kg
    double pilotShare; ///< Of the fuel, which burns as it is added and lights the rest.
    Vec3 velocity{0, 0, 0};
    double drag = 0; ///< In how many e-folds the gas at its centre is brought to that velocity.

    void addTo(GasGrid& gas, const Solids& solids) const;
};

} // namespace brisance
