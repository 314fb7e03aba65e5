#include "render/volume/VolumeLook.h"

namespace brisance {
namespace {

/// Smoke that absorbs nothing would give off nothing. It glows as if it absorbed this much.
constexpr float kLeastAbsorption = 0.06F;

} // namespace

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
