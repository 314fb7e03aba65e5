#include "core/scene/SceneFile.h"

#include "core/scene/Bursts.h"
#include "core/scene/JsonText.h"
#include "core/scene/Parameter.h"
#include "core/support/Text.h"

#include <nlohmann/json.hpp>

namespace brisance {
namespace {

/// Decides whether a parameter is written, given whether it has an effect and whether it is at its default.
using Filter = bool (*)(const Parameter&, bool applies, bool isDefault);

Json writeValue(const Parameter& parameter, const Value& value, const Path& folder) {
    if (parameter.isSpecial(value))
        return parameter.specialName;
    switch (parameter.kind) {
    case Kind::Flag:
        return std::get<bool>(value);
    case Kind::Integer:
        return std::get<int>(value);
    case Kind::Quantity: {
        // Friendly units, wherever they read back as exactly the same number.
        const double number = std::get<double>(value);
        const bool friendly = parameter.dimension == Dimension::Pressure ||
                              (parameter.dimension == Dimension::Time && number != 0);
        const std::string text = parameter.format(value);
        return friendly && parameter.parseNumber(text) == number ? Json(text) : Json(number);
    }
    case Kind::Vector: {
        const Vec3& v = std::get<Vec3>(value);
        return Json::array({v.x(), v.y(), v.z()});
    }
    case Kind::File: {
        const Path file = std::get<std::string>(value);
        return (file.empty() || folder.empty() ? file : file.lexically_proximate(folder)).generic_string();
    }
    default:
        const auto& text = std::get<std::string>(value);
        const Json plain = parameter.holdsAnyValue ? Json::parse(text, nullptr, false) : Json();
        return plain.is_number() || plain.is_boolean() || plain.is_array() ? plain : Json(text);
    }
}

void writeGroups(Json& json, const Scene& scene, std::optional<Item> owner, const Path& folder, Filter keep);

Json writeItem(const Scene& scene, Item item, const Path& folder, Filter keep) {
    Json json = Json::object();
    for (const Parameter& parameter : groupOf(item.group).parameters) {
        const Value value = parameter.get(scene, item);
        if (!keep(parameter, parameter.applies(scene, item), value == defaultValue(item.group, parameter)))
            continue;
        Json* place = &json;
        for (const std::string& part : split(parameter.key, '.'))
            place = &(*place)[part];
        *place = writeValue(parameter, value, folder);
    }
    writeGroups(json, scene, item, folder, keep);
    return json;
}

/// Writes the groups within `owner`, or those at the top. Empty ones are left out.
void writeGroups(Json& json, const Scene& scene, std::optional<Item> owner, const Path& folder, Filter keep) {
    for (const Group& group : parameterGroups()) {
        if (group.parent != (owner ? std::optional(owner->group) : std::nullopt))
            continue;
        Json entry = group.isList() ? Json::array() : writeItem(scene, {group.id}, folder, keep);
        for (int i = 0; group.isList() && i < group.count(scene, owner.value_or(Item{})); ++i)
            entry.push_back(writeItem(scene, group.itemAt(i, owner.value_or(Item{})), folder, keep));
        if (!entry.empty())
            json[group.key] = std::move(entry);
    }
}

Json bakedValues(const Scene& scene) {
    Json root = Json::object();
    writeGroups(root, scene, {}, {}, [](const Parameter& parameter, bool applies, bool isDefault) {
        return parameter.affectsBake && parameter.kind != Kind::File && applies && !isDefault;
    });
    for (const Group& group : parameterGroups())
        if (std::ranges::none_of(group.parameters, &Parameter::affectsBake))
            root.erase(group.key);
    return root;
}

/// With sorted keys, so that the table's order does not matter.
std::string signatureOf(const Json& values) {
    return nlohmann::json(values).dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace

std::string formatScene(const Scene& scene, const Path& folder) {
    Json root = {{"format", kSceneFormat}};
    writeGroups(root, scene, {}, folder,
                [](const Parameter&, bool applies, bool isDefault) { return applies || !isDefault; });
    return formatJson(root);
}

void saveScene(const Scene& scene, const Path& file) {
    const Path folder = std::filesystem::absolute(file).lexically_normal().parent_path();
    replaceFile(file, formatScene(scene, folder), Durability::Power);
}

std::string bakeSignature(const Scene& scene) {
    return signatureOf(bakedValues(scene));
}

EventSignature eventSignature(const Scene& scene) {
    Json root = bakedValues(scene);
    EventSignature signature;
    const auto signaturesOf = [&](const char* key, const auto& list) {
        std::vector<std::string> signatures;
        for (std::size_t i = 0; i < list.size(); ++i) {
            Json& entry = root[key][i];
            entry.erase("name");
            entry.erase("until");
            entry["parent"] = parentOf(list[i], scene.objects).value_or(-1);
            signatures.push_back(signatureOf(entry));
        }
        return signatures;
    };
    signature.charges = signaturesOf("charges", scene.charges);
    signature.forces = signaturesOf("forces", scene.forces);
    for (std::size_t i = 0; i < scene.objects.size(); ++i)
        root["objects"][i].erase("name");
    for (const char* key : {"charges", "forces", "probes", "time"})
        root.erase(key);
    // Fuel anywhere gives the gas its fields of fire, and stains, from the start.
    root["burns"] = scene.hasFuel();
    signature.set = signatureOf(root);
    return signature;
}

Path besideScene(Path file, std::string_view ending) {
    if (equalsIgnoringCase(file.extension().string(), kSceneExtension))
        file.replace_extension();
    return file.concat(ending);
}

} // namespace brisance
