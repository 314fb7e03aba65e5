#pragma once // Internal: see app/api.

#include "core/scene/PartTree.h"
#include "core/scene/Physics.h"

#include <functional>
#include <memory>

namespace brisance {

/// Of one object that comes apart.
inline constexpr std::size_t kMaxLooseParts = 50000;

/// The place in the tree of a part or a group of the shape's file. Throws InputError if there is none.
int requirePart(const Shape& shape, const PartTree& tree, const std::string& name);

/// Each group, followed by what it holds.
std::vector<PartTree::Row> outlineOf(const PartTree& tree);

/// The override that decides for a part: its own, or else that of the nearest group that holds it.
struct RulingOverride {
    RulingOverride(const Object& object, const PartTree& tree, std::uint32_t part);

    const PartOverride* own = nullptr; ///< Null if there is none.
    /// The place in the tree of what it names, which counts as one part; or else of the part itself.
    std::uint32_t node;
};

/// Whether it comes apart as cells, and not as finite elements. Only cells feel a blow or a fall, so they are
/// used unless elements are asked for.
bool usesCells(const Object& object);

/// The objects as the solver takes them. A part or a group with settings of its own leaves its object in one
/// piece, and follows all of them as an object named OBJECT/PART. But cells have their own materials, so a
/// part of an object that uses them stays if it changes no more. What lies within a group takes the group's
/// settings for its object's. Doing it again changes nothing.
struct SplitObjects {
    /// Gives the parts of an object's file, or null if they are not known. Then no name is taken for a
    /// group's.
    using TreeSource = std::function<std::shared_ptr<const PartTree>(const Object&)>;

    explicit SplitObjects(const std::vector<Object>& authored);
    SplitObjects(const std::vector<Object>& authored, const TreeSource& treeOf);

    std::vector<Object> objects;
    std::vector<int> owners; ///< For each, the authored object that it is or came from.
};

/// Whether its cells' cracks do.
inline bool shedsGrit(Material material) {
    return material == Material::Concrete || material == Material::Brick || material == Material::Ceramic;
}

} // namespace brisance
