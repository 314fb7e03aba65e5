#include "core/gas/Gas.h"

namespace brisance {

double kineticEnergy(const Conserved& gas) {
    return 0.5 * gas.segment<3>(kMomentumX).squaredNorm() / gas[kDensity];
}

GasState GasState::of(const Conserved& gas) {
    return {gas[kDensity], gas.segment<3>(kMomentumX) / gas[kDensity],
            (kGamma - 1) * (gas[kEnergy] - kineticEnergy(gas)), gas[kProducts], gas.tail<kFireFieldCount>()};
}

Conserved GasState::conserved() const {
    Conserved gas;
    gas << density, density * velocity, pressure / (kGamma - 1) + 0.5 * density * velocity.squaredNorm(),
        products, fire;
    return gas;
}

void GasState::addWeighted(const GasState& other, double weight) {
    density += weight * other.density;
    velocity += weight * other.velocity;
    pressure += weight * other.pressure;
    products += weight * other.products;
    fire += weight * other.fire;
}

} // namespace brisance
