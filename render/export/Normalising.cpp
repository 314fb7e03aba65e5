#include "render/export/Normalising.h"

#include "render/export/VdbExport.h"

namespace brisance {
namespace {

/// A density of 1 is this optical depth across a voxel. Clipping there loses little, since such a voxel hides
/// 95% of what is behind it, and a larger depth would leave thin smoke below the first step of 8 bits.
constexpr double kOpaqueDepth = 3;
/// The heat release, in MW/m³, that is written as a flame of one half.
constexpr float kHalfFlame = 5;

} // namespace

Normalising::Normalising(const Scene& scene)
    : _soot(scene),
      _extinctionPerUnit(float(kOpaqueDepth * smokeUpresFactor(scene) / scene.domain.voxelSize())),
      _dustArea(kDustArea * float(scaledDust(scene.dust, scene.fire).opacity)) {}

Smoke::Sample Normalising::operator()(const Smoke::Sample& gas, float dust) const {
    const float flame = _soot.flame(gas);
    const float soot = _soot.depth(gas);
    const float extinction = soot + _dustArea * std::max(0.0F, dust);
    // Only soot is shown hotter than it is.
    const float kelvin =
        soot > 0 ? std::lerp(gas.temperature, _soot.kelvin(gas), soot / extinction) : gas.temperature;
    return {std::min(1.0F, extinction / _extinctionPerUnit), std::min(kelvin, float(kKelvinPerUnit)),
            flame / (flame + kHalfFlame)};
}

} // namespace brisance
