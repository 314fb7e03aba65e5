#include "core/scene/SceneFile.h"

#include "core/scene/JsonText.h"
#include "core/scene/Parameter.h"
#include "core/scene/ParameterPath.h"
#include "core/scene/Renumber.h"
#include "core/scene/Tracks.h"
#include "core/scene/Validation.h"
#include "core/scene/ValueReader.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <utility>

namespace brisance {
namespace {

constexpr std::uintmax_t kMaxSceneBytes = 64'000'000;

/// Applies JSON to a scene. What the JSON leaves out is kept, so the same walk serves --set.
class SceneReader {
public:
    SceneReader(Scene& scene, Path folder) : _scene(scene), _folder(std::move(folder)) {}

    void readGroup(const std::string& key, const Json& json) {
        const Group& group = topGroup(key);
        if (group.isList())
            readList(group, {}, json, group.key);
        else
            readEntry({group.id}, "", json, group.key);
    }

    void applyOverride(const std::string& assignment) {
        const auto equals = assignment.find('=');
        if (equals == std::string::npos)
            throw InputError("expected KEY=VALUE, such as domain.voxel=0.1");
        const std::string text(trimmed(assignment.substr(equals + 1)));
        const std::string key(trimmed(assignment.substr(0, equals)));
        if (key.find('.') == std::string::npos)
            return readGroup(key, jsonOfText(text, nullptr));
        const ItemPath path = findItem(_scene, key);
        const ParameterPath named = parameterIn(path);
        if (named.component != ParameterPath::kWhole) {
            const Vec3 old = std::get<Vec3>(named.parameter->get(_scene, path.item));
            Json json = Json::array({old.x(), old.y(), old.z()});
            json[named.component] = text;
            return readEntry(path.item, named.parameter->key, json,
                             joined({path.place, named.parameter->key}, "."));
        }
        Json json = jsonOfText(text, named.parameter);
        for (auto part = path.rest.rbegin(); part != path.rest.rend(); ++part)
            json = Json::object({{*part, json}});
        readEntry(path.item, "", json, path.place);
    }

private:
    void readList(const Group& group, Item owner, const Json& json, const std::string& place) {
        if (!json.is_array())
            throw InputError(place + ": expected a list in [ ], not " + excerpt(json));
        if (json.size() > kMaxListItems)
            throw InputError(place + " has " + std::to_string(json.size()) + " items; the limit is " +
                             std::to_string(kMaxListItems));
        group.resize(_scene, owner, 0);
        group.resize(_scene, owner, int(json.size()));
        for (int i = 0; i < int(json.size()); ++i)
            readEntry(group.itemAt(i, owner), "", json[i], joined({place, std::to_string(i)}, "."));
    }

    /// Reads what stands at `key` within the item: a parameter, a list, or an object of further keys.
    void readEntry(Item item, const std::string& key, const Json& json, const std::string& place) {
        const Group& group = groupOf(item.group);
        if (const Group* child = childList(group.id, key))
            return readList(*child, item, json, place);
        if (const Parameter* parameter = group.find(key)) {
            try {
                return parameter->set(_scene, item, readValue(*parameter, json, _folder));
            } catch (const InputError& error) {
                throw InputError(place + ": " + error.what());
            }
        }
        if (!json.is_object())
            throw InputError(place + ": expected keys in { }, not " + excerpt(json));
        const std::string prefix = key.empty() ? "" : key + ".";
        const std::vector<std::string> valid = keysUnder(group, prefix);
        for (const auto& entry : json.items()) {
            const std::string name = lowered(trimmed(entry.key()));
            if (std::ranges::find(valid, name) == valid.end())
                refuseKey(place, entry.key(), valid);
            readEntry(item, prefix + name, entry.value(), joined({place, name}, "."));
        }
    }

    Scene& _scene;
    Path _folder;
};

void checkFormat(const Json& root) {
    for (const auto& entry : root.items()) {
        if (!equalsIgnoringCase(entry.key(), "format"))
            continue;
        if (entry.value().is_number() && entry.value() > kSceneFormat)
            throw InputError("it has format " + excerpt(entry.value()) + ", newer than this version's " +
                             std::to_string(kSceneFormat) + "; open it in a newer Brisance");
        if (entry.value() != kSceneFormat)
            throw InputError("format: expected the number 1, not " + excerpt(entry.value()));
        return;
    }
    throw InputError("it has no \"format\" key; a scene starts with {\"format\": 1");
}

} // namespace

Scene parseScene(std::string_view text, const Path& folder, const std::vector<std::string>& overrides) {
    const Json root = parseJson(text);
    checkFormat(root);
    Scene scene;
    SceneReader reader(scene, folder);
    for (const auto& entry : root.items())
        if (!equalsIgnoringCase(entry.key(), "format"))
            reader.readGroup(entry.key(), entry.value());
    for (const std::string& assignment : overrides) {
        try {
            const int firstFrame = scene.time.firstFrame;
            reader.applyOverride(assignment);
            renumberFrames(scene, std::exchange(scene.time.firstFrame, firstFrame));
        } catch (const InputError& error) {
            throw InputError("--set " + inQuotes(assignment) + ": " + error.what());
        }
    }
    nameUnnamedItems(scene);
    nameTracksPlainly(scene);
    validate(scene);
    return scene;
}

Scene loadScene(const Path& file, const std::vector<std::string>& overrides) {
    std::error_code missing;
    if (const auto size = std::filesystem::file_size(file, missing); !missing && size > kMaxSceneBytes)
        throw InputError(file.string() + ": at " + formatBytes(double(size)) +
                         " it is no scene; the limit is " + formatBytes(kMaxSceneBytes));
    const std::string text = readFile(file);
    try {
        return parseScene(text, std::filesystem::absolute(file).parent_path(), overrides);
    } catch (const InputError& error) {
        throw InputError(file.string() + ": " + error.what());
    }
}

} // namespace brisance
