#include "render/optics/Emission.h"

#include <algorithm>

namespace brisance {
namespace {

// Under the scattering shading:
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

// Under the simple shading:
/// Fire starts to show at the first temperature, and has faded in that much above it.
constexpr float kFirstGlowKelvin = 1000;
constexpr float kFadeInKelvin = 800;
/// Fire of this temperature has this luminance, which the tone curve shows as bright orange.
constexpr float kReferenceKelvin = 1900;
constexpr float kReferenceLuminance = 1.3F;

float gainOf(const Fire& fire) {
    return float(std::exp2(fire.exposure));
}

/// `heat` is 0 for embers and 1 for white heat. The luminance is 1, or 0 for a black stop.
Colour rampColour(const Fire& fire, float heat) {
    const std::array stops{fire.emberColour, fire.flameColour, fire.hotColour, fire.coreColour};
    const float at = 3 * std::clamp(heat, 0.0F, 1.0F);
    const auto below = std::min(std::size_t(at), std::size_t(2));
    const Colour colour = albedoOf(stops[below] + (at - float(below)) * (stops[below + 1] - stops[below]));
    return colour / std::max(luminance(colour), 0.02F);
}

} // namespace

float remappedTemperature(const Fire& fire, float kelvin) {
    if (!fire.remap)
        return kelvin;
    const double part = (kelvin - fire.coolGas) / std::max(1.0, fire.hotGas - fire.coolGas);
    return std::max(kelvin, float(std::lerp(fire.coolShown, fire.hotShown, std::min(part, 1.0))));
}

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
    return kWhiteHotLuminance * gainOf(fire) * square(fade) * std::exp(steepness * (1 - 1 / share)) * colour;
}

Colour fireRadiance(float kelvin) {
    // Beyond this it is blinding already, and would only flood the scene.
    constexpr float brightest = 4000;
    const float visible = std::clamp((kelvin - kFirstGlowKelvin) / kFadeInKelvin, 0.0F, 1.0F);
    return kReferenceLuminance * square(square(std::min(kelvin, brightest) / kReferenceKelvin) * visible) *
           blackbodyColour(kelvin);
}

SimpleEmission::SimpleEmission(const Fire& fire) : _gain(gainOf(fire)) {}

float SimpleEmission::kelvinOf(float shading, const Colour& light) const {
    constexpr float kelvinPerStep = 16;
    static const auto luminances = [] {
        std::array<float, 512> table{};
        for (std::size_t i = 0; i < table.size(); ++i)
            table[i] = luminance(fireRadiance(float(i) * kelvinPerStep));
        return table;
    }();
    const float wanted = luminance(light) / (_gain * shading);
    const auto above = std::ranges::lower_bound(luminances, std::min(wanted, 0.999F * luminances.back()));
    if (above == luminances.begin())
        return 0;
    return kelvinPerStep * (float(above - luminances.begin()) - (*above - wanted) / (*above - *(above - 1)));
}

} // namespace brisance
