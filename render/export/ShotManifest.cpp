#include "render/export/ShotManifest.h"

#include "core/scene/JsonText.h"
#include "render/export/ManifestLooks.h"
#include "render/export/VdbExport.h"
#include "render/optics/Soot.h"
#include <nlohmann/json.hpp>

namespace brisance {

std::string formatShotManifest(const Shot& shot) {
    const Scene& scene = shot.scene;
    const ExportSettings& settings = shot.settings;
    Json formats = Json::array();
    for (const ExportFormat format : settings.formats)
        formats.push_back(kFormatNames[std::size_t(format)]);
    const auto listOf = [](const Vec3& v) { return Json::array({v.x(), v.y(), v.z()}); };
    const ShotTiming timing(scene);
    std::vector<double> times;
    std::vector<double> velocityScales;
    for (int number = shot.range.first; number <= shot.range.last; ++number) {
        const int frame = number - scene.time.firstFrame;
        times.push_back(timing.timeOf(frame));
        velocityScales.push_back(settings.playbackVelocity ? 1 : playbackSpeed(timing, frame));
    }
    // glTF cannot animate a lens.
    Json lenses = Json::object();
    for (const ShotCamera& camera : shot.cameras)
        for (const ShotCamera::Key& key : camera.keys)
            lenses[camera.name].push_back(key.lens / camera.sensor);
    Json effects = Json::array();
    for (const ShotEffect& effect : shot.effects) {
        Json matrices = Json::array();
        for (const Transform& placement : effect.placements) {
            const auto numbers = placement.matrix().reshaped<Eigen::RowMajor>();
            matrices.push_back(std::vector<double>(numbers.begin(), numbers.end()));
        }
        effects.push_back({{"name", effect.name},
                           {"folder", effect.folder},
                           {"frame_offset", effect.frameOffset},
                           {"matrices", matrices}});
    }
    const Fire& fire = scene.fire;
    const Json remap = fire.remap && !scene.hasFuel() && !settings.normalised
                           ? Json::array({fire.coolGas, fire.hotGas, fire.coolShown, fire.hotShown})
                           : Json();
    return formatJson(
        {{"format", 1},
         {"preset", settings.preset.name},
         {"up", settings.preset.yUp ? "y" : "z"},
         {"fps", scene.time.fps},
         {"first_frame", shot.range.first},
         {"last_frame", shot.range.last},
         {"frame_at_gltf_time_zero", shot.frameAtTimeZero()},
         {"origin", listOf(shot.origin())},
         {"formats", formats},
         {"grids", gridNamesOf(scene, settings)},
         {"normalised", settings.normalised},
         {"refined", scene.refine.factor > 1},
         {"voxel", scene.domain.voxelSize()},
         {"smoke_voxel", scene.domain.voxelSize() / smokeUpresFactor(scene)},
         {"kelvin_per_unit", kelvinPerUnit(settings)},
         {"simulated_times", times},
         {"velocity_scales", velocityScales},
         {"lenses_over_sensors", lenses},
         {"size", {scene.render.width, scene.render.height}},
         {"sun",
          {{"strength", scene.render.sun},
           {"elevation", scene.render.sunElevation},
           {"azimuth", scene.render.sunAzimuth}}},
         {"fire",
          {{"opacity", fire.opacity / fire.scale},
           {"flame_gain", flameGain(fire)},
           {"exposure", fire.exposure},
           {"smoke_colour", listOf(fire.smokeColour)},
           {"remap", remap}}},
         {"volume", volumeShadingOf(shot)},
         {"surroundings", surroundingsOf(scene)},
         {"debris", debrisShadingOf(scene)},
         {"effects", effects},
         {"dust",
          {{"opacity", scaledDust(scene.dust, fire).opacity}, {"colour", listOf(scene.dust.colour)}}}});
}

} // namespace brisance
