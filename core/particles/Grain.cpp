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

GrainResponse::GrainResponse(const Values& slip, const Values& gasDensity, const Values& diameter,
                             float grainDensity, float gravity, float dt) {
    const Values reynolds = (gasDensity * slip * diameter * (1 / kAirViscosity)).max(1e-12F);
    // The two meet at a Reynolds number of 1000, above which the drag coefficient is Newton's constant 0.44.
    const Values overStokes = (1 + 0.15F * (0.687F * reynolds.log()).exp()).max(0.44F / 24 * reynolds);
    const Values relaxationTime = grainDensity / (18 * kAirViscosity) * diameter.square() / overStokes;
    fallSpeed = gravity * relaxationTime * (1 - gasDensity * (1 / grainDensity));
    const Values x = (dt / relaxationTime).min(30);
    // For a short step the series is the more exact.
    relaxed = (x < 0.01F).select(x - x.square() / 2, Values(1 - (-x).exp()));
}

} // namespace brisance
