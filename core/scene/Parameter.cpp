#include "core/scene/Parameter.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <algorithm>

namespace brisance {
namespace {

void checkRange(const Parameter& parameter, double number) {
    // The slack lets a limit typed in another unit pass.
    const auto slack = [](double limit) { return 1e-12 * std::abs(limit); };
    if (number == parameter.special ||
        (number >= parameter.min - slack(parameter.min) && number <= parameter.max + slack(parameter.max)))
        return;
    const auto shown = [&](double value) { return formatQuantity(value, parameter.dimension, 8); };
    throw InputError(shown(number) + " is out of range; use " + shown(parameter.min) +
                     (parameter.min < parameter.max ? " to " + shown(parameter.max) : ""));
}

std::string matchChoice(const Parameter& parameter, std::string_view text) {
    std::string wanted = lowered(trimmed(text));
    std::ranges::replace(wanted, '_', '-');
    if (std::ranges::find(parameter.choices, wanted) == parameter.choices.end())
        throw InputError(inQuotes(text) + " is not a choice; did you mean " +
                         inQuotes(nearestName(text, parameter.choices)) + "? The choices are " +
                         joined(parameter.choices, ", "));
    return wanted;
}

} // namespace

const char* Parameter::idleCause(const Scene& scene, Item item) const {
    const char* cause = whyIdle(scene);
    return cause != nullptr ? cause : whyIdleInItem(scene, item);
}

void Parameter::set(Scene& scene, Item item, const Value& value) const {
    if (kind == Kind::Integer)
        checkRange(*this, std::get<int>(value));
    if (kind == Kind::Quantity)
        checkRange(*this, std::get<double>(value));
    if (kind == Kind::Vector)
        for (const double component : std::get<Vec3>(value))
            checkRange(*this, component);
    store(scene, item,
          kind == Kind::Choice ? Value(matchChoice(*this, std::get<std::string>(value))) : value);
}

double Parameter::parseNumber(std::string_view text, std::string_view bareUnit) const {
    if (special && equalsIgnoringCase(trimmed(text), specialName))
        return *special;
    return parseQuantity(text, dimension, bareUnit);
}

bool Parameter::isSpecial(const Value& value) const {
    return special && (value == Value(*special) || value == Value(Vec3(Vec3::Constant(*special))));
}

std::string Parameter::format(const Value& value) const {
    if (isSpecial(value))
        return specialName;
    switch (kind) {
    case Kind::Flag:
        return std::get<bool>(value) ? "true" : "false";
    case Kind::Integer:
        return std::to_string(std::get<int>(value));
    case Kind::Quantity:
        return formatQuantity(std::get<double>(value), dimension);
    case Kind::Vector: {
        const Vec3& v = std::get<Vec3>(value);
        return joined({formatNumber(v.x()), formatNumber(v.y()), formatQuantity(v.z(), dimension)}, ", ");
    }
    default:
        return std::get<std::string>(value);
    }
}

const Parameter* Group::find(std::string_view parameterKey) const {
    const auto found = std::ranges::find(parameters, parameterKey, &Parameter::key);
    return found == parameters.end() ? nullptr : &*found;
}

const Group& groupOf(GroupId id) {
    return *std::ranges::find(parameterGroups(), id, &Group::id);
}

Value defaultValue(GroupId id, const Parameter& parameter) {
    static const Scene defaults = [] {
        Scene scene;
        for (const Group& group : parameterGroups())
            if (group.isList())
                group.resize(scene, {}, 1);
        return scene;
    }();
    return parameter.get(defaults, {id});
}

bool exists(const Scene& scene, Item item) {
    const Group& group = groupOf(item.group);
    if (!group.isList())
        return true;
    if (group.parent && !exists(scene, {*group.parent, item.index}))
        return false;
    const int position = group.parent ? item.key : item.index;
    return position >= 0 && position < group.count(scene, item);
}

std::vector<Item> itemsOf(const Scene& scene) {
    std::vector<Item> items;
    for (const Group& group : parameterGroups()) {
        for (int i = 0; !group.parent && i < (group.isList() ? group.count(scene, {}) : 1); ++i) {
            const Item owner = items.emplace_back(group.itemAt(i));
            for (const Group& list : parameterGroups())
                for (int k = 0; list.parent == group.id && k < list.count(scene, owner); ++k)
                    items.push_back(list.itemAt(k, owner));
        }
    }
    return items;
}

Item owningItem(Item item) {
    return {groupOf(item.group).parent.value_or(item.group), item.index};
}

} // namespace brisance
