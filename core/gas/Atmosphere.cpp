#include "core/gas/Atmosphere.h"

#include <algorithm>

namespace brisance {
namespace {

/// The air stops thinning this many scale heights from the datum, so that no box's density underflows.
constexpr double kMostScaleHeights = 12;

} // namespace

Atmosphere::Atmosphere(const Air& air, const BrickLayout& layout) : _air(air) {
    const double datum = std::clamp(0.0, layout.bounds().min().z(), layout.bounds().max().z());
    const auto level = [&](double z) {
        const double height = layout.worldFromGrid({0, 0, z}).z() - datum;
        const double scaleHeights = std::clamp(air.gravity * height / (kGasConstant * air.temperature),
                                               -kMostScaleHeights, kMostScaleHeights);
        const Conserved gas =
            GasState::atRest(air.pressure * std::exp(-scaleHeights), air.temperature).conserved();
        // The pressure is rounded just as the kernels round it from the energy.
        const auto energy = float(gas[kEnergy]);
        return Level{float(gas[kDensity]), (kGamma - 1) * energy, energy};
    };
    for (int z = -kMargin; z <= layout.bricks.z() * kBrickDepth + kMargin; ++z) {
        _centres.push_back(level(z));
        _faces.push_back(level(z - 0.5));
    }
}

Vec3 Atmosphere::windWithin(const Air& air, const Boundaries& boundaries) {
    Vec3 wind = rotationFromEuler({0, 0, air.windDirection}) * Vec3(air.wind, 0, 0);
    for (int side = 0; side < 6; ++side)
        if (boundaries[side] == Boundary::Hard)
            wind[side / 2] = 0;
    return wind;
}

Atmosphere Atmosphere::from(int z) const {
    Atmosphere above = *this;
    above._centres.erase(above._centres.begin(), above._centres.begin() + z);
    above._faces.erase(above._faces.begin(), above._faces.begin() + z);
    return above;
}

Conserved Atmosphere::conserved(int z) const {
    Conserved gas = Conserved::Zero();
    gas[kDensity] = at(z).density;
    gas[kEnergy] = at(z).energy;
    return gas;
}

GasRow Atmosphere::row(int z) const {
    GasRow still{};
    std::ranges::fill(still.field[kDensity], at(z).density);
    std::ranges::fill(still.field[kEnergy], at(z).energy);
    return still;
}

} // namespace brisance
