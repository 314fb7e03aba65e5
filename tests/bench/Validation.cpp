#include "tests/bench/Measurements.h"

#include "core/scene/JsonText.h"
#include "tests/support/FlowCases.h"
#include "tests/support/FractureCases.h"
#include "tests/support/SlowCases.h"
#include "tests/support/SolidCases.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace brisance {
namespace {

Json describeTube(const TubeCase& tube, const TubeResult& result) {
    Json json = {{"name", tube.name}, {"x", result.x}, {"error", result.error(&TubeState::rho)}};
    for (std::size_t i = 0; i < result.x.size(); ++i) {
        json["density"].push_back(result.computed[i].rho);
        json["exact"].push_back(result.exact[i].rho);
    }
    return json;
}

Json validateFlow(Scheme scheme) {
    Json json;
    for (const TubeCase& tube : toroCases())
        json["tubes"].push_back(describeTube(tube, runTube(tube, scheme, 0)));
    for (const int cells : {24, 48, 96})
        json["sound"].push_back({cells, soundWaveError(cells, scheme)});
    const SedovResult sedov = runSedov(scheme);
    json["sedov"] = {{"exact", sedov.exact},
                     {"axis", sedov.alongAxis},
                     {"diagonal", sedov.alongDiagonal},
                     {"voxel", sedov.voxel},
                     {"profile", sedov.profile}};
    json["reflection"] = reflectedPressure(scheme, false) / 15;
    const std::vector<Pulse> pulses = runFreeAir(scheme);
    for (std::size_t i = 0; i < kFreeAir.size(); ++i) {
        const FreeAirReference& known = kFreeAir[i];
        json["free_air"].push_back({{"radius", known.radius},
                                    {"reference", {known.arrival, known.peak}},
                                    {"ratios",
                                     {pulses[i].arrival / known.arrival, pulses[i].peak / known.peak,
                                      pulses[i].impulse / known.impulse}},
                                    {"history", pulses[i].history}});
    }
    json["closed_box"] = closedBoxDrift(scheme);
    json["shear"] = shearDecayRatio(scheme);
    json["heat"] = heatDecayRatio(scheme);
    json["bubble"] = bubbleAccelerationRatio(scheme);
    json["pruning"] = std::max(pruningPeakChange(scheme, 1000), pruningPeakChange(scheme, 1.01));
    json["ten_seconds"] = pressureLeftAfterTenSeconds(scheme);
    return json;
}

Json validateSolids(Scheme scheme) {
    const DrivenShock shock = runDrivenPiston(scheme, 0.5);
    const BowShock bow = runSupersonicSphere(scheme);
    return {{"heavy_piston", {heavyPistonSpeedRatio(scheme, false), heavyPistonSpeedRatio(scheme, true)}},
            {"driven_piston", {shock.pressureRatio, shock.speedRatio}},
            {"bow_shock", {bow.noseOverPitot, bow.standOffInRadii}},
            {"moving_mass", massDriftWithMovingBodies(scheme)},
            {"leak", leakFromSealedBox(scheme, false)}};
}

} // namespace

void measureValidation() {
    Json json;
    for (const auto& [name, scheme] :
         {std::pair("hllc", Scheme::Hllc), {"donor-acceptor", Scheme::DonorAcceptor}}) {
        json[name] = validateFlow(scheme);
        json[name].update(validateSolids(scheme));
    }
    json["later"] = {{"rise", bubbleRise(true) / bubbleRise(false)},
                     {"smoke", smokeMassAfterHandOver(true) / smokeMassAfterHandOver(false)},
                     {"vortex", {vortexEnergyKept(true), vortexEnergyKept(false)}},
                     {"wave", barWaveSpeedOverTheory()},
                     {"stretch", barStretchOverTheory()}};
    std::cout << formatJson(json);
}

} // namespace brisance
