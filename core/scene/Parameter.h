#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

#include <functional>
#include <limits>
#include <optional>
#include <variant>

// The scene described as data. The file format, --set, the inspector and the reference page all walk this
// table, so a parameter is declared once.
namespace brisance {

enum class GroupId {
    Domain,
    Air,
    Time,
    Ramp,
    Solver,
    Burning,
    Turbulence,
    Fire,
    Dust,
    Render,
    Charges,
    Objects,
    Keys,
    Anchors,
    Probes,
    Cameras,
    Refine,
    Debris,
    ChargeKeys,
    CameraKeys,
    Overrides,
    Playback,
    Effects,
    Tracks,
    TrackKeys,
    Forces,
    PathPoints,
    Regions,
    Pieces
};

/// One holder of parameters: the domain, the second charge, the first key of the third object.
struct Item {
    GroupId group = GroupId::Domain;
    int index = 0;
    int key = 0;
    bool operator==(const Item&) const = default;
};

/// A choice is held as its name.
using Value = std::variant<bool, int, double, std::string, Vec3>;

enum class Kind { Flag, Integer, Quantity, Vector, Text, File, Choice };

struct Parameter {
    std::string key; ///< Within its item; a dot nests it, as in "shape.radius".
    std::string label;
    std::string help;
    std::string heading; ///< The inspector's section.
    Kind kind = Kind::Quantity;
    Dimension dimension = Dimension::None;
    double min = -1e7;
    double max = 1e7;
    std::vector<std::string> choices;
    /// A value outside the range that stands for "automatic" or "off", and the word for it.
    std::optional<double> special;
    std::string specialName;
    bool affectsBake = true;

    std::function<Value(const Scene&, Item)> get;
    std::function<void(Scene&, Item, const Value&)> store;
    /// Whether it has any effect: a box has no radius.
    std::function<bool(const Scene&, Item)> applies = [](const Scene&, Item) { return true; };
    /// Why the rest of the scene leaves it with nothing to do, as a sentence; null if it does not. Unlike
    /// `applies`, this has no say in files or in staleness.
    std::function<const char*(const Scene&)> whyIdle = [](const Scene&) -> const char* { return nullptr; };
    /// The same for the rest of its own item.
    std::function<const char*(const Scene&, Item)> whyIdleInItem = [](const Scene&, Item) -> const char* {
        return nullptr;
    };
    /// Whether a value that does not apply is kept on purpose, for when it does again: the position of an
    /// object that has keys.
    std::function<bool(const Scene&, Item)> isInReserve = [](const Scene&, Item) { return false; };

    /// Why no track may key it, as a sentence; null if one may.
    const char* whyUnkeyed = nullptr;
    /// Text that a file may also give as a number, a flag or a list.
    bool holdsAnyValue = false;
    /// Whether it names a moment of the shot: a simulated time, or else, with no dimension, a frame's number.
    bool isMoment = false;

    /// Either reason for being idle; null if there is none.
    const char* idleCause(const Scene& scene, Item item) const;
    /// Stores the value, or throws InputError if it is out of range.
    void set(Scene& scene, Item item, const Value& value) const;
    /// Reads a number with an optional unit, or the special word. See parseQuantity.
    double parseNumber(std::string_view text, std::string_view bareUnit = {}) const;
    /// Whether it is the special value, as a vector's three numbers are together.
    bool isSpecial(const Value& value) const;
    /// A value as the artist reads it.
    std::string format(const Value& value) const;
};

struct Group {
    GroupId id;
    std::string key;
    std::string label; ///< Of one item.
    std::vector<Parameter> parameters;
    std::optional<GroupId> parent;
    /// For lists only. The item names the parent, where there is one.
    std::function<int(const Scene&, Item)> count;
    std::function<void(Scene&, Item, int)> resize;
    /// Whether a list within another item has any effect there.
    std::function<bool(const Scene&, Item owner)> applies = [](const Scene&, Item) { return true; };

    bool isList() const { return static_cast<bool>(count); }
    const Parameter* find(std::string_view parameterKey) const;
    /// The item at `position` of this list, within `owner`.
    Item itemAt(int position, Item owner = {}) const {
        return parent ? Item{id, owner.index, position} : Item{id, position, 0};
    }
};

const std::vector<Group>& parameterGroups();
const Group& groupOf(GroupId id);
Value defaultValue(GroupId id, const Parameter& parameter);
bool exists(const Scene& scene, Item item);
/// All that the scene has, each before those in its own lists.
std::vector<Item> itemsOf(const Scene& scene);
/// The item whose list it is in, or else itself.
Item owningItem(Item item);

} // namespace brisance
