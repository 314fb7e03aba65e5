#include "core/scene/ParameterPath.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <charconv>

namespace brisance {
namespace {

std::optional<Item> itemNamed(const Scene& scene, const Group& group, Item owner, const std::string& word) {
    const Parameter* name = group.find("name");
    for (int i = 0; name != nullptr && i < group.count(scene, owner); ++i)
        if (name->get(scene, group.itemAt(i, owner)) == Value(word))
            return group.itemAt(i, owner);
    return {};
}

/// Mends a path that was split at the dots within a name, such as Blender's "wall.001".
void rejoinName(const Scene& scene, const Group& group, std::vector<std::string>& path) {
    for (auto end = path.end(); end - path.begin() > 2; --end) {
        if (const std::string name = joined({path.begin() + 1, end}, ".");
            itemNamed(scene, group, {group.id}, name)) {
            path.erase(path.begin() + 2, end);
            path[1] = name;
            return;
        }
    }
}

/// An item of a list, by its number or its name.
Item pickItem(const Scene& scene, const Group& group, Item owner, const std::string& word) {
    const int count = group.count(scene, owner);
    int position = -1;
    const char* const end = word.data() + word.size();
    if (std::from_chars(word.data(), end, position).ptr == end && position >= 0 && position < count)
        return group.itemAt(position, owner);
    if (const auto item = itemNamed(scene, group, owner, word))
        return *item;
    throw InputError(inQuotes(word) + " is none of the scene's " + std::to_string(count) + " " + group.key +
                     ", which are counted from 0");
}

} // namespace

void refuseKey(const std::string& place, const std::string& key, const std::vector<std::string>& valid) {
    throw InputError("unknown key " + inQuotes(key.substr(0, 60)) +
                     (place.empty() ? " at the top level" : " in " + place) + "; did you mean " +
                     inQuotes(nearestName(key.substr(0, 60), valid)) + "?");
}

const Group& topGroup(const std::string& key) {
    std::vector<std::string> valid{"format"};
    for (const Group& group : parameterGroups()) {
        if (!group.parent && equalsIgnoringCase(group.key, key))
            return group;
        if (!group.parent)
            valid.push_back(group.key);
    }
    refuseKey("", key, valid);
}

const Group* childList(GroupId parent, const std::string& key) {
    for (const Group& group : parameterGroups())
        if (group.parent == parent && group.key == key)
            return &group;
    return nullptr;
}

std::vector<std::string> keysUnder(const Group& group, const std::string& prefix) {
    std::vector<std::string> keys;
    for (const Parameter& parameter : group.parameters)
        if (parameter.key.starts_with(prefix))
            keys.push_back(split(parameter.key.substr(prefix.size()), '.').front());
    for (const Group& child : parameterGroups())
        if (prefix.empty() && child.parent == group.id)
            keys.push_back(child.key);
    return keys;
}

ItemPath findItem(const Scene& scene, const std::string& key) {
    std::vector<std::string> path = split(trimmed(key), '.');
    if (path.size() < 2)
        throw InputError(inQuotes(key) + " names no parameter; one is written as air.wind");
    const Group& group = topGroup(path[0]);
    Item item{group.id};
    std::size_t next = 1;
    if (group.isList()) {
        rejoinName(scene, group, path);
        item = pickItem(scene, group, item, path[next++]);
    }
    if (const Group* child = next + 1 < path.size() ? childList(group.id, lowered(path[next])) : nullptr) {
        item = pickItem(scene, *child, item, path[next + 1]);
        next += 2;
    }
    const auto rest = path.begin() + std::ptrdiff_t(next);
    return {item, joined({path.begin(), rest}, "."), {rest, path.end()}};
}

ParameterPath parameterIn(const ItemPath& path) {
    const Group& group = groupOf(path.item.group);
    const std::string key = lowered(joined(path.rest, "."));
    const Parameter* vector = key.size() > 2 ? group.find(key.substr(0, key.size() - 2)) : nullptr;
    if (vector != nullptr && vector->kind == Kind::Vector && path.rest.back().size() == 1)
        if (const auto component = std::string_view("xyz012").find(key.back());
            component != std::string::npos)
            return {path.item, vector, int(component % 3)};
    return {path.item, group.find(key)};
}

ParameterPath findParameter(const Scene& scene, const std::string& key) {
    const ItemPath path = findItem(scene, key);
    const ParameterPath found = parameterIn(path);
    if (found.parameter == nullptr) {
        const std::vector<Parameter>& parameters = groupOf(path.item.group).parameters;
        std::vector<std::string> valid(parameters.size());
        std::ranges::transform(parameters, valid.begin(), &Parameter::key);
        refuseKey(path.place, joined(path.rest, "."), valid);
    }
    return found;
}

std::string keyOf(const Scene& scene, const ParameterPath& path) {
    const Item owner = owningItem(path.item);
    const Group& group = groupOf(owner.group);
    std::vector<std::string> words{group.key};
    if (group.isList()) {
        const Parameter* name = group.find("name");
        const std::string word = name != nullptr ? std::get<std::string>(name->get(scene, owner)) : "";
        // A name that is all digits would be read as a place in the list.
        const bool isPlain = word.find_first_not_of("0123456789") != std::string::npos;
        words.push_back(isPlain ? word : std::to_string(owner.index));
    }
    if (owner != path.item)
        words.insert(words.end(), {groupOf(path.item.group).key, std::to_string(path.item.key)});
    words.push_back(path.parameter->key);
    if (path.component != ParameterPath::kWhole)
        words.emplace_back(1, "xyz"[path.component]);
    return joined(words, ".");
}

} // namespace brisance
