#include "render/export/Normalising.h"

#include "render/contents/Blobs.h"
#include "render/export/VdbExport.h"
#include "render/optics/Soot.h"

namespace brisance {
namespace {

/// A density of 1 is this optical depth across a voxel. Clipping there loses little, since such a voxel hides
/// 95% of what is behind it, and a larger depth would leave thin smoke below the first step of 8 bits.
constexpr double kOpaqueDepth = 3;
/// The heat release, in MW/m³, that is written as a flame of one half.
constexpr float kHalfFlame = 5;

} // namespace

Normalising::Normalising(const Scene& scene)
    : _fire(scene.fire), _remapped(!scene.hasFuel()),
      _extinctionPerUnit(float(kOpaqueDepth * smokeUpresFactor(scene) / scene.domain.voxelSize())),
      _sootOpacity(volumeOpacity(_fire)), _dustArea(kDustArea * float(scaledDust(scene.dust, _fire).opacity)),
      _flameGain(flameGain(_fire)) {}

Smoke::Sample Normalising::operator()(const Smoke::Sample& gas, float dust) const {
    const float flame = _flameGain * std::max(0.0F, gas.flame);
    const float soot =
        _sootOpacity * (kSmokeArea * std::max(0.0F, gas.density - Smoke::kLeastDensity) + kFlameSoot * flame);
    const float extinction = soot + _dustArea * std::max(0.0F, dust);
    const float shown =
        _remapped ? remappedTemperature(_fire, gas.temperature) : flameTemperature(gas.temperature, flame);
    // Only soot is shown hotter than it is.
    const float kelvin = soot > 0 ? std::lerp(gas.temperature, shown, soot / extinction) : gas.temperature;
    return {std::min(1.0F, extinction / _extinctionPerUnit), std::min(kelvin, float(kKelvinPerUnit)),
            flame / (flame + kHalfFlame)};
}

} // namespace brisance
