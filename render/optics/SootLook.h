#pragma once // Internal: see app/api.

#include "core/refine/detail/Smoke.h"
#include "render/optics/Emission.h"
#include "render/optics/Soot.h"

namespace brisance {

/// How much soot a sample of gas is drawn with, and how hot. Both shadings and the normalised exports ask it.
class SootLook {
public:
    /// Depths are across `length` metres. Refers to the scene, which must outlive it.
    explicit SootLook(const Scene& scene, float length = 1)
        : _fire(scene.fire), _remapped(!scene.hasFuel()), _opacity(length * volumeOpacity(scene.fire)),
          _flameGain(flameGain(scene.fire)) {}

    /// In MW/m³, as a fire of the usual size would burn.
    float flame(const Smoke::Sample& gas) const { return _flameGain * std::max(0.0F, gas.flame); }
    /// The optical depth of the smoke, and of the soot within its flames.
    float depth(const Smoke::Sample& gas) const {
        return _opacity *
               (kSmokeArea * std::max(0.0F, gas.density - Smoke::kLeastDensity) + kFlameSoot * flame(gas));
    }
    /// The temperature at which it glows, which is no less than its gas's.
    float kelvin(const Smoke::Sample& gas) const {
        return _remapped ? remappedTemperature(_fire, gas.temperature)
                         : flameTemperature(gas.temperature, flame(gas));
    }

private:
    const Fire& _fire;
    bool _remapped;
    float _opacity;
    float _flameGain;
};

} // namespace brisance
