#pragma once // Internal: see app/api.

#include "core/scene/Looks.h"

// How the gas's smoke, flame and dust meet light, under either shading.
namespace brisance {

/// What a kilogram of smoke, and one of dust, shades at an opacity of 1, in m².
inline constexpr float kSmokeArea = 14;
inline constexpr float kDustArea = 10;
/// A flame holds soot that it will burn again: this much extinction a metre, for each MW/m³.
inline constexpr float kFlameSoot = 0.25F;
/// With the smoke hidden, fire of this luminance keeps all its soot.
inline constexpr float kFullyLit = 0.05F;

/// The share of its soot that fire of that luminance then keeps.
inline float litShare(float luminance) {
    return std::min(1.0F, luminance / kFullyLit);
}

/// Flames are sheets far thinner than a voxel, and hotter than its mean. `flame` is in MW/m³.
inline float flameTemperature(float kelvin, float flame) {
    // Where this much burns, the gas is shown half way to the sheets' temperature.
    constexpr float halfAflame = 5;
    constexpr float sheetKelvin = 2100;
    return kelvin + std::max(0.0F, sheetKelvin - kelvin) * flame / (flame + halfAflame);
}

/// The opacity of smoke as a volume, and what flame is multiplied by. A larger fire is deeper and burns more
/// slowly, and these make it look as the smaller one did.
inline float volumeOpacity(const Fire& fire) {
    return float(fire.opacity / fire.scale);
}
inline float flameGain(const Fire& fire) {
    return float(std::sqrt(fire.scale));
}
/// The same for dust.
inline Dust scaledDust(Dust dust, const Fire& fire) {
    dust.opacity /= fire.scale;
    return dust;
}

/// Whether the frames of such a scene get the scattering shading.
inline bool scatters(const Fire& fire, bool refined) {
    return fire.shading == FireShading::Scattering || (fire.shading == FireShading::Automatic && refined);
}

} // namespace brisance
