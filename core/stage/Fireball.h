#pragma once // Internal: see app/api.

#include "core/scene/Bursts.h"
#include "core/scene/Constants.h"
#include "core/stage/PhysicalStage.h"

namespace brisance {

/// The fuel, in kg, of a charge whose shape holds `volume` m³.
inline double fuelMassOf(const Charge& charge, double volume) {
    return charge.explodes() ? charge.fuel * charge.pressure * volume / (kGamma - 1) / kHeatOfFuel
                             : charge.fuelMass;
}

/// About how wide that charge's fireball gets, in m: its gas at the air's pressure, and the air that its fuel
/// swells.
inline double fireballDiameter(const Charge& charge, double volume, const Air& air) {
    // The rest has been radiated, or is yet to burn, when the fireball is at its largest.
    constexpr double heatHeld = 0.4;
    const double products =
        charge.explodes() ? volume * std::pow(charge.pressure / air.pressure, 1 / kGamma) : volume;
    const double burnt =
        heatHeld * fuelMassOf(charge, volume) * kHeatOfFuel * (kGamma - 1) / (kGamma * air.pressure);
    return std::cbrt(6 / kPi * (products + burnt));
}

/// √(diameter ÷ g), in which a fireball's buoyancy acts, s.
template <class Number>
Number fireballPeriod(Number diameter) {
    return std::sqrt(diameter / Number(kStandardGravity));
}

/// Of a charge's shape, in m³; 0 if it is disabled.
inline double chargeVolume(const PhysicalStage& stage, std::size_t index) {
    const Model* model = stage.chargeModels[index].get();
    return model == nullptr ? 0
                            : std::abs(model->surface.mesh.signedVolume(model->surface.closed()) *
                                       stage.scene.charges[index].scale.prod());
}

/// The diameter of the largest fireball among the charges whose delays have come by that time, in m; 0 if
/// there are none.
inline double largestFireball(const PhysicalStage& stage,
                              double time = std::numeric_limits<double>::infinity()) {
    double largest = 0;
    for (std::size_t i = 0; i < stage.chargeModels.size(); ++i)
        if (stage.chargeModels[i] && hasCome(stage.scene.charges[i].delay, time))
            largest = std::max(
                largest, fireballDiameter(stage.scene.charges[i], chargeVolume(stage, i), stage.scene.air));
    return largest;
}

} // namespace brisance
