#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include <QString>

namespace brisance {

// Charges, objects, forces, probes, effects and cameras, treated alike.

inline bool isListItem(Item item) {
    return groupOf(item.group).isList();
}

/// Calls visit(pointer to the scene's list) for that group's list.
template <class Visit>
auto withListOf(GroupId group, Visit visit) {
    if (group == GroupId::Charges)
        return visit(&Scene::charges);
    if (group == GroupId::Objects)
        return visit(&Scene::objects);
    if (group == GroupId::Cameras)
        return visit(&Scene::cameras);
    if (group == GroupId::Effects)
        return visit(&Scene::effects);
    if (group == GroupId::Forces)
        return visit(&Scene::forces);
    return visit(&Scene::probes);
}

/// Null unless it is a charge, an object, a force or an effect.
template <class AnyScene>
auto* placedOf(AnyScene& scene, Item item) {
    std::conditional_t<std::is_const_v<AnyScene>, const Placed, Placed>* placed = nullptr;
    if (item.group == GroupId::Charges)
        placed = &scene.charges[item.index];
    if (item.group == GroupId::Objects)
        placed = &scene.objects[item.index];
    if (item.group == GroupId::Effects)
        placed = &scene.effects[item.index];
    if (item.group == GroupId::Forces)
        placed = &scene.forces[item.index];
    return placed;
}

/// The name of the object that carries it. Null unless it is a charge or a force.
template <class AnyScene>
auto* parentNameOf(AnyScene& scene, Item item) {
    return item.group == GroupId::Charges  ? &scene.charges[item.index].parent
           : item.group == GroupId::Forces ? &scene.forces[item.index].parent
                                           : nullptr;
}

/// All that stand on the stage.
inline std::vector<Item> listItems(const Scene& scene) {
    std::vector<Item> items;
    for (const Group& group : parameterGroups())
        for (int i = 0;
             group.isList() && !group.parent && group.id != GroupId::Tracks && i < group.count(scene, {});
             ++i)
            items.push_back(group.itemAt(i));
    return items;
}

/// On one line. Settings go by their group's label.
inline QString shownName(const Scene& scene, Item item) {
    const Group& group = groupOf(item.group);
    const Parameter* name = group.find("name");
    return QString::fromStdString(name != nullptr ? std::get<std::string>(name->get(scene, item))
                                                  : group.label)
        .simplified();
}

} // namespace brisance
