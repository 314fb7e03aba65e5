#include "render/volume/VolumeLook.h"

namespace brisance {
namespace {

/// The luminance at `white_hot`, which the filmic curve shows as nearly white.
constexpr float kWhiteHotLuminance = 4;
/// Wien's law: the brightness at 560 nm goes as exp(−this / T).
constexpr float kWienKelvin = 25700;
/// At a contrast of 1 that is raised to this power. In full, the red between fire and soot would be too thin
/// to see.
constexpr float kUsualSteepness = 0.62F;
/// Fire is black below the first share of `white_hot`, and has faded in by the second.
constexpr float kDarkShare = 0.36F;
constexpr float kEmberShare = 0.5F;
/// Beyond this share it is blinding already, and would only flood the scene.
constexpr float kBrightestShare = 1.3F;
/// The blackbodies whose colours embers and white heat take. The span is wider than the gas's own, as an eye
/// that has adapted to the fire sees it.
constexpr float kEmberColourKelvin = 1050;
constexpr float kWhiteColourKelvin = 3000;
/// Smoke that absorbs nothing would give off nothing. It glows as if it absorbed this much.
constexpr float kLeastAbsorption = 0.06F;

/// `heat` is 0 for embers and 1 for white heat. The luminance is 1, or 0 for a black stop.
Colour rampColour(const Fire& fire, float heat) {
    const std::array stops{fire.emberColour, fire.flameColour, fire.hotColour, fire.coreColour};
    const float at = 3 * std::clamp(heat, 0.0F, 1.0F);
    const auto below = std::min(std::size_t(at), std::size_t(2));
    const Colour colour = albedoOf(stops[below] + (at - float(below)) * (stops[below + 1] - stops[below]));
    return colour / std::max(luminance(colour), 0.02F);
}

} // namespace

Colour flameRadiance(const Fire& fire, float kelvin) {
    const auto white = float(fire.whiteHot);
    const float share = std::min(kelvin / white, kBrightestShare);
    if (share <= kDarkShare)
        return Colour::Zero();
    const float fade = std::min(1.0F, (share - kDarkShare) / (kEmberShare - kDarkShare));
    const float steepness = kUsualSteepness * float(fire.contrast) * kWienKelvin / float(Fire().whiteHot);
    const float heat = (share - kEmberShare) / (1 - kEmberShare);
    const Colour colour = fire.colours == FireColours::Ramp
                              ? rampColour(fire, heat)
                              : blackbodyColour(std::lerp(kEmberColourKelvin, kWhiteColourKelvin, heat));
    return kWhiteHotLuminance * float(std::exp2(fire.exposure)) * square(fade) *
           std::exp(steepness * (1 - 1 / share)) * colour;
}

float albedoFromReflectance(float reflectance, float anisotropy) {
    // The reflectance is (1 − s)(1 − 0.139 s) / (1 + 1.17 s), where s² = (1 − a) / (1 − a g).
    const float b = 1.139F + 1.17F * reflectance;
    const float s = (b - std::sqrt(square(b) - 4 * 0.139F * (1 - reflectance))) / (2 * 0.139F);
    return std::clamp((1 - square(s)) / (1 - anisotropy * square(s)), 0.0F, 1.0F);
}

VolumeLook::VolumeLook(const Fire& fire, const Dust& dust, bool glows)
    : anisotropy(float(fire.forwardScattering)), fireLight(float(fire.light)) {
    const auto albedoFor = [&](const Vec3& shown) {
        return withLuminance(
            albedoOf(shown).unaryExpr([&](float part) { return albedoFromReflectance(part, anisotropy); }));
    };
    smokeAlbedo = albedoFor(fire.smokeColour);
    dustAlbedo = albedoFor(dust.colour);
    if (glows)
        setFlame([&](float kelvin) { return flameRadiance(fire, kelvin); });
}

void VolumeLook::setFlame(const std::function<Colour(float)>& radiance) {
    // Scattering multiplies what leaves a thick, even fire by about 1 / √(1 − albedo). Undoing that keeps its
    // brightness and colour free of the smoke's.
    const Colour absorbed = (1 - smokeAlbedo.head<3>()).max(kLeastAbsorption).sqrt();
    for (int i = 0; i < kEmissionSteps; ++i)
        emission[i] = withLuminance(absorbed * radiance(float(i) * kKelvinPerStep));
}

} // namespace brisance
