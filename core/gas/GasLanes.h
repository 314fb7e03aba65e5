#pragma once // Internal: see app/api.

#include "core/gas/Atmosphere.h"
#include "core/gas/Brick.h"

namespace brisance {

/// The gas of sixteen voxels, for work that is too light to need a kernel.
struct GasLanes {
    /// `field` gives the lanes of a field from its number.
    template <class Field>
    static GasLanes gather(const Field& field) {
        return {field(kDensity), {field(kMomentumX), field(kMomentumY), field(kMomentumZ)}, field(kEnergy)};
    }
    static GasLanes of(const GasRow& row) {
        return gather([&](int which) -> Lanes { return Lanes::MapAligned(row.field[which]); });
    }

    Lanes squaredMomentum() const {
        return momentum[0].square() + momentum[1].square() + momentum[2].square();
    }
    /// J/m³
    Lanes kinetic() const { return 0.5F * squaredMomentum() / density; }
    Lanes overpressure(const Atmosphere::Level& still) const {
        return (kGamma - 1) * (energy - still.energy - kinetic());
    }

    Lanes density;
    std::array<Lanes, 3> momentum;
    Lanes energy;
};

} // namespace brisance
