#include "render/export/ManifestLooks.h"

#include "render/contents/DebrisLooks.h"
#include "render/export/Normalising.h"
#include "render/export/SkyExport.h"
#include "render/optics/Emission.h"
#include "render/optics/Soot.h"
#include "render/volume/VolumeLook.h"

#include <nlohmann/json.hpp>

namespace brisance {
namespace {

Json colourList(const Colour& colour) {
    return Json::array({shortNumber(colour[0]), shortNumber(colour[1]), shortNumber(colour[2])});
}

/// Radiance at even steps of temperature, from where it begins to where it stops growing.
Json glowRamp(const std::function<Colour(float)>& radianceAt) {
    // As many as Blender's colour ramp holds.
    constexpr int kStops = 32;
    constexpr float kStep = VolumeLook::kKelvinPerStep;
    constexpr float kNearlyAll = 0.999F;
    const float hottest = kStep * VolumeLook::kEmissionSteps;
    const float most = luminance(radianceAt(hottest));
    float first = 0;
    while (first < hottest && luminance(radianceAt(first + kStep)) <= 0)
        first += kStep;
    float last = first + kStep;
    while (last < hottest && luminance(radianceAt(last)) < kNearlyAll * most)
        last += kStep;
    Json stops = Json::array();
    for (int stop = 0; stop < kStops; ++stop)
        stops.push_back(colourList(radianceAt(std::lerp(first, last, float(stop) / (kStops - 1)))));
    return {{"kelvin", {first, last}}, {"radiance", stops}};
}

/// Pairs of light and what the display gives off for it, closest where the curve bends most.
Json toneCurve() {
    // The curve is within 2% of white here.
    constexpr float kWhite = 5;
    constexpr int kSteps = 16;
    Json points = Json::array();
    for (int step = 0; step <= kSteps; ++step) {
        const float light = kWhite * std::pow(float(step) / kSteps, 2.5F);
        const Colour shown = displayFromLight(Colour::Constant(light));
        points.push_back({shortNumber(light), shortNumber(albedoOf(shown.matrix().cast<double>())[1])});
    }
    return points;
}

} // namespace

Json volumeShadingOf(const Shot& shot) {
    const Scene& scene = shot.scene;
    const Fire& fire = scene.fire;
    const bool scattering = scatters(fire, scene.refine.factor > 1);
    const VolumeLook look(fire, scene.dust, true);
    const auto glow = [&](float kelvin) -> Colour {
        return scattering ? Colour(look.emissionAt(kelvin).head<3>()) : SimpleEmission(fire).radiance(kelvin);
    };
    const Json extinction =
        shot.settings.normalised
            ? Json({{"density", Normalising(scene).extinctionPerUnit()}})
            : Json({{"density", shortNumber(kSmokeArea * volumeOpacity(fire))},
                    {"flame", shortNumber(kFlameSoot * flameGain(fire) * volumeOpacity(fire))},
                    {"dust", kDustArea * scaledDust(scene.dust, fire).opacity}});
    return {
        {"extinction", extinction},
        {"smoke_albedo", colourList(scattering ? look.smokeAlbedo.head<3>() : albedoOf(fire.smokeColour))},
        {"dust_albedo", colourList(scattering ? look.dustAlbedo.head<3>() : albedoOf(scene.dust.colour))},
        {"anisotropy", scattering ? fire.forwardScattering : 0},
        {"flame_sheets", scene.hasFuel() && !shot.settings.normalised},
        {"fire_light", fire.light},
        {"glow", glowRamp(glow)}};
}

Json debrisShadingOf(const Scene& scene) {
    if (!scene.hasDebris())
        return {};
    const auto glow = [&](float kelvin) {
        FrameSpark spark{};
        spark.kelvin = kelvin;
        return sparkRadiance(spark, scene.debrisLook);
    };
    return {{"brightness", scene.debrisLook.brightness},
            {"streak", std::max(scene.debrisLook.streak, scene.render.shutter)},
            {"glow", glowRamp(glow)}};
}

Json surroundingsOf(const Scene& scene) {
    const RenderSettings& render = scene.render;
    const Vec3 middle = (scene.domain.min + scene.domain.max) / 2;
    const Json ground = {
        {"centre", {middle.x(), middle.y(), scene.domain.min.z()}},
        {"albedo", colourList(albedoOf(render.groundColour))},
        {"half_hidden_at", kHazeDistance * (scene.domain.max - scene.domain.min).maxCoeff()}};
    const Json environment = {
        {"file", render.environment}, {"rotation", render.environmentRotation}, {"strength", render.sky}};
    return {{"sunlight", colourList(computedDaylight(scene).sunlight)},
            {"sky", kSkyFile},
            {"environment", render.environment.empty() ? Json() : environment},
            {"ground", render.ground && scene.domain.hasGround() ? ground : Json()},
            {"exposure", render.exposure},
            {"shutter", render.shutter},
            {"tone_curve", toneCurve()}};
}

} // namespace brisance
