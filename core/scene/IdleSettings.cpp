#include "core/scene/IdleSettings.h"

#include "core/scene/Parts.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// Whether the inspector shows it.
bool isShown(const Scene& scene, Item item, const Parameter& parameter) {
    return groupOf(item.group).applies(scene, owningItem(item)) && parameter.applies(scene, item);
}

/// Enough of a parameter's values to open any `when` that depends on it alone.
std::vector<Value> telltaleValues(GroupId group, const Parameter& parameter) {
    switch (parameter.kind) {
    case Kind::Flag:
        return {false, true};
    case Kind::Choice:
        return {parameter.choices.begin(), parameter.choices.end()};
    case Kind::Integer:
        return {defaultValue(group, parameter), int(parameter.max)};
    case Kind::Quantity:
        return {defaultValue(group, parameter), parameter.max};
    case Kind::Vector:
        return {};
    default:
        return {std::string(), std::string("any")};
    }
}

/// Names the setting that hides the parameter, which it finds by trying them. It leaves the scene as it was.
std::string whyHidden(Scene& scene, Item item, const Parameter& hidden) {
    const Item owner = owningItem(item);
    for (const Parameter& gate : groupOf(owner.group).parameters) {
        const Value own = gate.get(scene, owner);
        const bool opens = std::ranges::any_of(telltaleValues(owner.group, gate), [&](const Value& tried) {
            gate.store(scene, owner, tried);
            return isShown(scene, item, hidden);
        });
        gate.store(scene, owner, own);
        if (const std::string shown = gate.format(own); opens)
            return "Its " + inQuotes(gate.key) + " is " + (shown.empty() ? "empty" : shown) + ".";
    }
    for (const Group& list : parameterGroups())
        if (list.parent == item.group && list.key == "keys" && list.applies(scene, item) &&
            list.count(scene, item) > 0)
            return "It follows its keys.";
    return "Its other settings rule that out.";
}

} // namespace

bool hasEffect(const Scene& scene, Item item, const Parameter& parameter) {
    return isShown(scene, item, parameter) && parameter.idleCause(scene, item) == nullptr;
}

std::vector<IdleSetting> idleSettings(const Scene& scene, const Scene& saved) {
    // A part that is a body of its own takes its object's values, and may use one that the rest does not.
    const SplitObjects split(scene.objects);
    Scene withParts = scene;
    withParts.objects.insert(withParts.objects.end(), split.objects.begin() + std::ssize(scene.objects),
                             split.objects.end());
    const auto servesAPart = [&](Item item, const Parameter& parameter, const Value& value) {
        for (std::size_t i = scene.objects.size(); i < split.owners.size(); ++i)
            if (const Item part{item.group, int(i), item.key};
                owningItem(item) == Item{GroupId::Objects, split.owners[i]} && exists(withParts, part) &&
                hasEffect(withParts, part, parameter) && parameter.get(withParts, part) == value)
                return true;
        return false;
    };

    std::vector<IdleSetting> idle;
    for (const Item item : itemsOf(scene)) {
        const Item owner = owningItem(item);
        if (const Parameter* enabled = groupOf(owner.group).find("enabled");
            enabled != nullptr && enabled->get(scene, owner) == Value(false))
            continue;
        for (const Parameter& parameter : groupOf(item.group).parameters) {
            const Value value = parameter.get(scene, item);
            if (value == defaultValue(item.group, parameter) || hasEffect(scene, item, parameter) ||
                servesAPart(item, parameter, value))
                continue;
            if (isShown(scene, item, parameter))
                idle.push_back({item, &parameter, parameter.idleCause(scene, item)});
            else if (!parameter.isInReserve(scene, item) ||
                     (exists(saved, item) && parameter.get(saved, item) != value))
                idle.push_back({item, &parameter, whyHidden(withParts, item, parameter)});
        }
    }
    return idle;
}

void clearIdleSettings(Scene& scene, Item owner) {
    for (const IdleSetting& idle : idleSettings(scene, scene)) {
        if (idle.item == owner)
            idle.parameter->store(scene, owner, defaultValue(owner.group, *idle.parameter));
        else if (owningItem(idle.item) == owner)
            groupOf(idle.item.group).resize(scene, owner, 0);
    }
}

} // namespace brisance
