#include "core/scene/SceneFile.h"

#include "core/scene/JsonText.h"
#include "core/scene/Parameter.h"
#include "core/scene/Renumber.h"
#include "core/scene/Validation.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

#include <charconv>
#include <utility>

namespace brisance {
namespace {

constexpr std::uintmax_t kMaxSceneBytes = 64'000'000;
constexpr std::size_t kMaxTextBytes = 4096;

std::string excerpt(const Json& json) {
    const std::string text = json.dump(-1, ' ', true, Json::error_handler_t::replace);
    return text.size() > 40 ? text.substr(0, 40) + "…" : text;
}

[[noreturn]] void refuseKey(const std::string& place, const std::string& key,
                            const std::vector<std::string>& valid) {
    throw InputError("unknown key " + inQuotes(key.substr(0, 60)) +
                     (place.empty() ? " at the top level" : " in " + place) + "; did you mean " +
                     inQuotes(nearestName(key.substr(0, 60), valid)) + "?");
}

double readNumber(const Parameter& parameter, const Json& json) {
    if (json.is_string())
        return parameter.parseNumber(json.get<std::string>());
    if (!json.is_number())
        throw InputError("expected a number, not " + excerpt(json));
    return json.get<double>();
}

bool readFlag(const Json& json) {
    const std::string word = lowered(json.is_string() ? json.get<std::string>() : excerpt(json));
    if (word != "true" && word != "false" && word != "1" && word != "0")
        throw InputError("expected true or false, not " + excerpt(json));
    return word == "true" || word == "1";
}

std::string readText(const Json& json) {
    if (!json.is_string())
        throw InputError("expected text in quotes, not " + excerpt(json));
    const auto& text = json.get_ref<const std::string&>();
    if (text.size() > kMaxTextBytes)
        throw InputError("text may be " + std::to_string(kMaxTextBytes) + " bytes long at most");
    if (text.find('\0') != std::string::npos || json.dump(-1, ' ', false, Json::error_handler_t::ignore) !=
                                                    json.dump(-1, ' ', false, Json::error_handler_t::replace))
        throw InputError(excerpt(json) + " is not UTF-8 text");
    return text;
}

/// Takes Windows's separators, even where JSON has read one as an escape: "meshes\tank.obj" holds a tab.
std::string resolvedPath(std::string text, const Path& folder) {
    std::ranges::replace(text, '\\', '/');
    constexpr std::string_view escaped = "\b\f\n\r\t";
    if (std::error_code missing; !std::filesystem::exists(folder / text, missing))
        for (auto at = text.find_first_of(escaped); at != std::string::npos; at = text.find_first_of(escaped))
            text.replace(at, 1, {'/', "bfnrt"[escaped.find(text[at])]});
    return (folder / text).lexically_normal().string();
}

Value readValue(const Parameter& parameter, const Json& json, const Path& folder) {
    switch (parameter.kind) {
    case Kind::Flag:
        return readFlag(json);
    case Kind::Quantity:
        return readNumber(parameter, json);
    case Kind::Integer: {
        const double number = readNumber(parameter, json);
        if (number != std::round(number) || std::abs(number) > 1e9)
            throw InputError("expected a whole number from " + formatNumber(parameter.min, 9) + " to " +
                             formatNumber(parameter.max, 9) + ", not " + excerpt(json));
        return static_cast<int>(number);
    }
    case Kind::Vector:
        if (!json.is_array() || json.size() != 3)
            throw InputError("expected three numbers such as [0, 0, 1], not " + excerpt(json));
        return Vec3(readNumber(parameter, json[0]), readNumber(parameter, json[1]),
                    readNumber(parameter, json[2]));
    default:
        const std::string text = readText(json);
        return parameter.kind == Kind::File && !text.empty() ? resolvedPath(text, folder) : text;
    }
}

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
        std::vector<std::string> path = split(trimmed(assignment.substr(0, equals)), '.');
        const std::string text(trimmed(assignment.substr(equals + 1)));
        if (path.size() == 1)
            return readGroup(path[0], looseJson(text));

        const Group* group = &topGroup(path[0]);
        Item item{group->id};
        std::size_t next = 1;
        if (group->isList()) {
            rejoinName(*group, path);
            item = pick(*group, item, path[next++]);
        }
        if (const Group* child =
                next + 1 < path.size() ? childList(group->id, lowered(path[next])) : nullptr) {
            group = child;
            item = pick(*group, item, path[next + 1]);
            next += 2;
        }
        const auto rest = path.begin() + std::ptrdiff_t(next);
        overrideEntry(item, {rest, path.end()}, text, joined({path.begin(), rest}, "."));
    }

private:
    static const Group& topGroup(const std::string& key) {
        std::vector<std::string> valid{"format"};
        for (const Group& group : parameterGroups()) {
            if (!group.parent && equalsIgnoringCase(group.key, key))
                return group;
            if (!group.parent)
                valid.push_back(group.key);
        }
        refuseKey("", key, valid);
    }

    static const Group* childList(GroupId parent, const std::string& key) {
        for (const Group& group : parameterGroups())
            if (group.parent == parent && group.key == key)
                return &group;
        return nullptr;
    }

    /// The names that may follow `prefix` in an item of the group.
    static std::vector<std::string> keysUnder(const Group& group, const std::string& prefix) {
        std::vector<std::string> keys;
        for (const Parameter& parameter : group.parameters)
            if (parameter.key.starts_with(prefix))
                keys.push_back(split(parameter.key.substr(prefix.size()), '.').front());
        for (const Group& child : parameterGroups())
            if (prefix.empty() && child.parent == group.id)
                keys.push_back(child.key);
        return keys;
    }

    /// A command line's value: JSON if it parses, else text.
    static Json looseJson(const std::string& text) {
        if (text.starts_with('[') || text.starts_with('{') || text.starts_with('"'))
            return parseJson(text);
        return text;
    }

    std::optional<Item> named(const Group& group, Item owner, const std::string& word) const {
        const Parameter* name = group.find("name");
        for (int i = 0; name != nullptr && i < group.count(_scene, owner); ++i)
            if (name->get(_scene, group.itemAt(i, owner)) == Value(word))
                return group.itemAt(i, owner);
        return {};
    }

    /// Mends a path that was split at the dots within a name, such as Blender's "wall.001".
    void rejoinName(const Group& group, std::vector<std::string>& path) const {
        for (auto end = path.end(); end - path.begin() > 2; --end) {
            if (const std::string name = joined({path.begin() + 1, end}, ".");
                named(group, {group.id}, name)) {
                path.erase(path.begin() + 2, end);
                path[1] = name;
                return;
            }
        }
    }

    /// An item of a list, by its number or its name.
    Item pick(const Group& group, Item owner, const std::string& word) const {
        const int count = group.count(_scene, owner);
        int position = -1;
        const char* const end = word.data() + word.size();
        if (std::from_chars(word.data(), end, position).ptr == end && position >= 0 && position < count)
            return group.itemAt(position, owner);
        if (const auto item = named(group, owner, word))
            return *item;
        throw InputError(inQuotes(word) + " is none of the scene's " + std::to_string(count) + " " +
                         group.key + ", which are counted from 0");
    }

    void overrideEntry(Item item, const std::vector<std::string>& path, const std::string& text,
                       const std::string& place) {
        const Group& group = groupOf(item.group);
        const std::string key = lowered(joined(path, "."));
        const Parameter* parameter = group.find(key);
        const Parameter* vector = key.size() > 2 ? group.find(key.substr(0, key.size() - 2)) : nullptr;
        const auto component = key.empty() ? std::string::npos : std::string_view("xyz012").find(key.back());
        Json json;
        if (vector != nullptr && vector->kind == Kind::Vector && path.back().size() == 1 &&
            component != std::string::npos) {
            const Vec3 old = std::get<Vec3>(vector->get(_scene, item));
            json = Json::array({old.x(), old.y(), old.z()});
            json[component % 3] = text;
            return readEntry(item, vector->key, json, joined({place, vector->key}, "."));
        }
        if (parameter != nullptr && parameter->kind == Kind::Vector && !text.starts_with('['))
            json = split(text, ',');
        else if (parameter != nullptr && (parameter->kind == Kind::Text || parameter->kind == Kind::File))
            json = text;
        else
            json = looseJson(text);
        for (auto part = path.rbegin(); part != path.rend(); ++part)
            json = Json::object({{*part, json}});
        readEntry(item, "", json, place);
    }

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
