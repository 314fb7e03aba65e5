#include "core/gas/slow/SealedRegions.h"

namespace brisance {
namespace {

double excessEnergy(const SlowGas& gas, Lattice::Index i) {
    const double speedSquared =
        square(gas.advected[0][i]) + square(gas.advected[1][i]) + square(gas.advected[2][i]);
    return gas.volume[i] * (gas.pressure[i] / (kGamma - 1.0) + 0.5 * gas.density[i] * speedSquared);
}

} // namespace

SealedRegions::SealedRegions(const SlowGas& gas) {
    const Lattice& lattice = gas.lattice;
    constexpr int unseen = -1;
    std::vector<int> regionOf(lattice.size(), unseen);
    const auto floodFill = [&](Lattice::Index seed) {
        std::vector<Lattice::Index> front;
        const auto reach = [&](Lattice::Index i) {
            if (regionOf[i] != unseen)
                return;
            regionOf[i] = int(_regions.size());
            front.push_back(i);
        };
        for (reach(seed); !front.empty();) {
            const Lattice::Index i = front.back();
            front.pop_back();
            for (int axis = 0; axis < 3; ++axis) {
                const Lattice::Index step = lattice.stride[axis];
                if (gas.linked[axis][i] != 0)
                    reach(i - step);
                if (gas.linked[axis][i + step] != 0)
                    reach(i + step);
            }
        }
        _regions.emplace_back();
    };
    forEachIndex(Vec3i::Zero(), lattice.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        const Lattice::Index i = lattice.at(cell);
        if (gas.volume[i] == 0)
            return;
        if (regionOf[i] == unseen)
            floodFill(i);
        Region& region = _regions[regionOf[i]];
        region.cells.push_back(i);
        region.volume += gas.volume[i];
        // Heat that was added since the last step is not yet in the pressure.
        const double enthalpy =
            kGamma / (kGamma - 1.0) * (gas.atmosphere.at(cell.z()).pressure + gas.pressure[i]);
        region.energy += excessEnergy(gas, i) + enthalpy * gas.divergenceSource[i];
    });
}

void SealedRegions::restoreEnergy(SlowGas& gas) const {
    for (const Region& region : _regions) {
        double lost = region.energy;
        for (const Lattice::Index i : region.cells)
            lost -= excessEnergy(gas, i);
        const auto rise = float((kGamma - 1.0) * lost / region.volume);
        for (const Lattice::Index i : region.cells)
            gas.pressure[i] += rise;
    }
}

} // namespace brisance
