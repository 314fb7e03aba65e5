#include "render/export/ExportSettings.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {

namespace {

std::size_t indexAmong(std::string_view name, const std::vector<std::string>& names,
                       const std::string& kind) {
    const auto found = std::ranges::find(names, lowered(trimmed(name)));
    if (found == names.end())
        throw InputError(inQuotes(name) + " is not a " + kind + "; use " + joined(names, ", ") + ".");
    return found - names.begin();
}

template <class Choice>
std::set<Choice> parseChoices(std::string_view text, const std::vector<std::string>& names,
                              const std::string& kind) {
    std::set<Choice> chosen;
    for (const std::string& name : split(text, ','))
        chosen.insert(Choice(indexAmong(name, names, kind)));
    return chosen;
}

} // namespace

const std::vector<ExportPreset>& exportPresets() {
    static const std::vector<ExportPreset> presets{
        {.name = "blender", .temperatureScale = 1e-3, .creator = "Brisance"},
        {.name = "houdini", .yUp = true, .creator = "Houdini-style Y-up, by Brisance", .frameAtTimeZero = 1},
        {.name = "unreal", .creator = "Brisance", .gridsShareVoxels = true}};
    return presets;
}

const ExportPreset& exportPreset(std::string_view name) {
    std::vector<std::string> names(exportPresets().size());
    std::ranges::transform(exportPresets(), names.begin(), &ExportPreset::name);
    return exportPresets()[indexAmong(name, names, "preset")];
}

std::set<ExportFormat> parseFormats(std::string_view names) {
    return parseChoices<ExportFormat>(names, {kFormatNames.begin(), kFormatNames.end()}, "format");
}

std::set<VolumeGrid> parseGrids(std::string_view names) {
    return parseChoices<VolumeGrid>(names, {kGridNames.begin(), kGridNames.end()}, "grid");
}

double ExportSettings::velocityScale(const ShotTiming& timing, int frame) const {
    return playbackVelocity ? playbackSpeed(timing, frame) : 1;
}

} // namespace brisance
