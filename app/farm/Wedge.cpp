#include "app/farm/Wedge.h"

#include "app/farm/Slurm.h"
#include "core/scene/JsonText.h"
#include "core/scene/SceneFile.h"
#include "core/stage/Stage.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include <nlohmann/json.hpp>
#include <set>

namespace brisance {

namespace {

constexpr std::string_view kWedgeIndex = "brisance-wedge.json";

Path variantFile(const Path& folder, std::size_t index) {
    return std::filesystem::absolute(folder) / numberedName("variant", int(index) + 1, "brisance");
}

/// Commas within brackets or quotes belong to a value.
std::vector<std::string> splitValues(std::string_view text) {
    std::vector<std::string> values(1);
    int depth = 0;
    bool quoted = false;
    for (const char c : text) {
        quoted = quoted != (c == '"');
        if (!quoted)
            depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
        if (c == ',' && depth == 0 && !quoted)
            values.emplace_back();
        else
            values.back() += c;
    }
    return values;
}

std::vector<std::vector<std::string>> combinations(const std::vector<std::string>& vary) {
    std::vector<std::vector<std::string>> all(1);
    std::set<std::string> keys;
    for (const std::string& item : vary) {
        const std::size_t equals = item.find('=');
        if (equals == std::string::npos)
            throw InputError("--vary " + inQuotes(item) +
                             ": expected KEY=A,B,C, such as charges.0.fuel=0,1,4.");
        const std::string key(trimmed(item.substr(0, equals)));
        if (!keys.insert(key).second)
            throw InputError("--vary names " + inQuotes(key) + " twice. Give all its values at once.");
        const std::vector<std::string> values = splitValues(item.substr(equals + 1));
        if (all.size() * values.size() > kMaxArrayTasks)
            throw InputError("A wedge may have " + std::to_string(kMaxArrayTasks) +
                             " combinations at most. Vary fewer values.");
        for (const std::vector<std::string>& earlier : std::exchange(all, {}))
            for (const std::string& value : values)
                all.emplace_back(earlier).push_back(std::string(key).append("=").append(trimmed(value)));
    }
    return all;
}

} // namespace

std::vector<Variant> writeWedge(const Path& sceneFile, const std::vector<std::string>& common,
                                const std::vector<std::string>& vary, const Path& folder) {
    const auto settings = combinations(vary);
    const bool isOurs = std::filesystem::exists(folder / kWedgeIndex);
    ModelLibrary library;
    std::vector<Scene> scenes;
    for (const std::vector<std::string>& own : settings) {
        const Path file = variantFile(folder, scenes.size());
        if (std::error_code missing; std::filesystem::exists(file) &&
                                     (!isOurs || std::filesystem::equivalent(file, sceneFile, missing)))
            throw InputError("The wedge would overwrite " + inQuotes(file.string()) +
                             ". Choose another folder.");
        std::vector<std::string> overrides = common;
        overrides.insert(overrides.end(), own.begin(), own.end());
        scenes.push_back(prepareStage(loadScene(sceneFile, overrides), library).scene);
    }
    createFolder(folder);
    replaceFile(folder / kWedgeIndex, formatJson({{"format", 1}, {"variants", settings}}));
    for (std::size_t i = 0; i < scenes.size(); ++i)
        saveScene(scenes[i], variantFile(folder, i));
    return readWedge(folder);
}

std::vector<Variant> readWedge(const Path& folder) {
    const Path index = folder / kWedgeIndex;
    std::vector<Variant> variants;
    try {
        const Json json = parseJson(readFile(index));
        for (const Json& settings : json.at("variants"))
            variants.push_back(
                {variantFile(folder, variants.size()), settings.get<std::vector<std::string>>()});
    } catch (const Json::exception&) {
        variants.clear();
    }
    if (variants.empty())
        throw InputError(inQuotes(index.string()) + " lists no variants. Run the wedge again.");
    return variants;
}

} // namespace brisance
