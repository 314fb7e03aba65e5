#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"

// Keys as --set and tracks write them, such as charges.main.position.z.
namespace brisance {

/// A parameter of one item, or one of its three numbers.
struct ParameterPath {
    static constexpr int kWhole = -1;

    Item item;
    const Parameter* parameter = nullptr;
    int component = kWhole;
    bool operator==(const ParameterPath&) const = default;
};

/// The item that a key begins with.
struct ItemPath {
    Item item;
    std::string place;             ///< The part of the key that names it.
    std::vector<std::string> rest; ///< The words that follow.
};

/// These three throw InputError, with the nearest name.
const Group& topGroup(const std::string& key);
ItemPath findItem(const Scene& scene, const std::string& key);
ParameterPath findParameter(const Scene& scene, const std::string& key);
/// With a null parameter if the rest names none.
ParameterPath parameterIn(const ItemPath& path);
/// With the item's name if it has one, so that the key outlasts a new order.
std::string keyOf(const Scene& scene, const ParameterPath& path);

/// Null if items of that group have no such list.
const Group* childList(GroupId parent, const std::string& key);
/// The names that may follow `prefix` in an item of the group.
std::vector<std::string> keysUnder(const Group& group, const std::string& prefix);
[[noreturn]] void refuseKey(const std::string& place, const std::string& key,
                            const std::vector<std::string>& valid);

} // namespace brisance
