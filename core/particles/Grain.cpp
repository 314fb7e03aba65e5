#include "core/particles/Grain.h"

#include "core/scene/Units.h"

namespace brisance {
namespace {

constexpr float kAirViscosity = 1.789e-5F;  // Pa·s
constexpr double kBoltzmann = 1.380649e-23; // J/K
constexpr double kMeanFreePath = 65.3e-9;   // m, at 1 atm and 293 K

} // namespace

double brownianDiffusivity(double diameter, double temperature, double pressure) {
    const double knudsen = 2 * kMeanFreePath * (kAtmosphere / pressure) * (temperature / 293) / diameter;
    // Davies's (1945) coefficients.
    const double slip = 1 + knudsen * (1.257 + 0.4 * std::exp(-1.1 / knudsen));
    return kBoltzmann * temperature * slip / (3 * kPi * kAirViscosity * diameter);
}

Quad velocityAfterDrag(const Quad& velocity, const Quad& gasVelocity, float gasDensity, float diameter,
                       float grainDensity, float gravity, float dt) {
    const float reynolds = gasDensity * (velocity - gasVelocity).matrix().norm() * diameter / kAirViscosity;
    // Above a Reynolds number of 1000, the drag coefficient is Newton's constant 0.44.
    const float overStokes = reynolds > 1000 ? 0.44F * reynolds / 24 : 1 + 0.15F * std::pow(reynolds, 0.687F);
    const float relaxationTime = grainDensity * square(diameter) / (18 * kAirViscosity * overStokes);
    const Quad terminal =
        gasVelocity - Quad(0, 0, 0, gravity * relaxationTime * (1 - gasDensity / grainDensity));
    const float x = dt / relaxationTime;
    return velocity + (x < 0.01F ? x - x * x / 2 : 1 - std::exp(-std::min(x, 30.0F))) * (terminal - velocity);
}

} // namespace brisance
