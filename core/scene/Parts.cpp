#include "core/scene/Parts.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#include <map>
#include <numeric>

namespace brisance {
namespace {

int findPart(const PartTree& tree, const std::string& name) {
    const auto found = std::ranges::find(tree.nodes, name, &PartTree::Node::name);
    return found == tree.nodes.end() ? PartTree::kNone : int(found - tree.nodes.begin());
}

/// Takes the parts that have settings of their own out of one object.
class Splitter {
public:
    Splitter(SplitObjects& split, const std::vector<Object>& authored, int index,
             std::shared_ptr<const PartTree> tree)
        : _split(split), _authored(authored), _index(index), _tree(std::move(tree)) {}

    void run() {
        std::vector<std::pair<Names, PartOverride>> overrides;
        for (const PartOverride& own : _authored[_index].overrides)
            if (!own.changesNothing())
                overrides.emplace_back(groupsAround(own.part), own);
        std::ranges::stable_sort(overrides, {}, [](const auto& entry) { return entry.first.size(); });

        const std::string& only = _authored[_index].shape.part;
        const Names aroundOnly = groupsAround(only);
        for (const auto& [groups, own] : overrides) {
            // A name that the file does not have is kept, to be refused when the part is loaded.
            const bool isUnknown = _tree && findPart(*_tree, own.part) == PartTree::kNone;
            if (only.empty() || own.part == only || std::ranges::count(groups, only) > 0 || isUnknown)
                place(own, homeWithin(groups));
            else if (std::ranges::count(aroundOnly, own.part) > 0)
                applyToAll(own);
        }
    }

private:
    using Names = std::vector<std::string>;

    /// Where the parts under an override have gone.
    struct Home {
        int object;
        PartMaterial material = PartMaterial::Same; ///< If they stayed there with a material of their own.
    };
    static constexpr int kLeftOut = -1;

    /// The nearest first.
    Names groupsAround(const std::string& name) const {
        Names groups;
        int node = _tree ? findPart(*_tree, name) : PartTree::kNone;
        while (node != PartTree::kNone && (node = _tree->nodes[node].parent) != PartTree::kNone)
            groups.push_back(_tree->nodes[node].name);
        return groups;
    }

    Home homeWithin(const Names& groups) const {
        for (const std::string& group : groups)
            if (const auto found = _homes.find(group); found != _homes.end())
                return found->second;
        return {_index};
    }

    static void leaveOut(Object& object, const std::string& part) {
        object.shape.without.append(object.shape.without.empty() ? 0 : 1, kPartSeparator).append(part);
    }

    static void apply(const PartOverride& own, Object& object) {
        object.parts = Parts::Together;
        if (object.followsKeys()) {
            const Key& first = *std::ranges::min_element(object.keys, {}, &Key::time);
            std::tie(object.position, object.rotation) = std::tie(first.position, first.rotation);
        }
        if (own.motion != PartMotion::Same)
            object.motion = Motion(int(own.motion) - 1);
        else if (own.direction.isGiven())
            object.motion = Motion::Rigid;
        if (own.direction.isGiven())
            object.direction = own.direction;
        if (own.material != PartMaterial::Same) {
            object.material = own.materialOr(object.material);
            object.density = kAutomatic;
        }
    }

    /// For a group that holds all that the object's shape has.
    void applyToAll(const PartOverride& own) {
        if (own.enabled) {
            apply(own, _split.objects[_index]);
        } else {
            leaveOut(_split.objects[_index], own.part);
            _homes[own.part] = {kLeftOut};
        }
    }

    void place(PartOverride own, const Home& outer) {
        if (outer.object == kLeftOut)
            return;
        if (own.material == PartMaterial::Same)
            own.material = outer.material;
        Object& holder = _split.objects[outer.object];
        if (own.enabled && own.motion == PartMotion::Same && !own.direction.isGiven() && usesCells(holder)) {
            holder.overrides.push_back(own);
            _homes[own.part] = {outer.object, own.material};
            return;
        }
        leaveOut(holder, own.part);
        _homes[own.part] = {own.enabled ? int(_split.objects.size()) : kLeftOut};
        if (!own.enabled)
            return;
        Object part = holder;
        part.overrides.clear();
        part.pieces.clear();
        part.hiddenPieces.clear();
        part.direction = {.heldUntil = holder.direction.heldUntil};
        part.name = _authored[_index].name + "/" + own.part;
        part.shape = _authored[_index].shape;
        part.shape.part = own.part;
        part.mass = kAutomatic;
        apply(own, part);
        _split.objects.push_back(std::move(part));
        _split.owners.push_back(_index);
    }

    SplitObjects& _split;
    const std::vector<Object>& _authored;
    int _index;
    std::shared_ptr<const PartTree> _tree;
    std::map<std::string, Home> _homes;
};

} // namespace

int requirePart(const Shape& shape, const PartTree& tree, const std::string& name) {
    if (const int node = findPart(tree, name); node != PartTree::kNone)
        return node;
    std::vector<std::string> names;
    for (const PartTree::Node& node : tree.nodes)
        if (node.isListed)
            names.push_back(node.name);
    throw InputError(inQuotes(shape.file) + " has no part named " + inQuotes(name) + "; did you mean " +
                     inQuotes(nearestName(name, names)) + "?");
}

std::vector<bool> partsWanted(const Shape& shape, const PartTree& tree) {
    const int only = shape.part.empty() ? PartTree::kNone : requirePart(shape, tree, shape.part);
    std::vector<bool> isLeftOut(tree.nodes.size());
    for (const std::string& name : split(shape.without, kPartSeparator))
        if (!name.empty())
            isLeftOut[requirePart(shape, tree, name)] = true;
    std::vector<bool> wanted(tree.partCount);
    for (int part = 0; part < int(tree.partCount); ++part) {
        bool isChosen = only == PartTree::kNone;
        int node = part;
        for (; node != PartTree::kNone && !isLeftOut[node]; node = tree.nodes[node].parent)
            isChosen = isChosen || node == only;
        wanted[part] = isChosen && node == PartTree::kNone;
    }
    return wanted;
}

std::vector<PartTree::Row> outlineOf(const PartTree& tree) {
    // A group stands where its first part does.
    std::map<int, std::vector<int>> members;
    std::vector<bool> isPlaced(tree.nodes.size());
    for (int part = 0; part < int(tree.partCount); ++part) {
        for (int node = part; node != PartTree::kNone && !isPlaced[node]; node = tree.nodes[node].parent) {
            isPlaced[node] = true;
            members[tree.nodes[node].parent].push_back(node);
        }
    }
    std::vector<PartTree::Row> rows;
    for (std::vector<std::pair<int, int>> pending{{PartTree::kNone, 0}}; !pending.empty();) {
        auto [node, depth] = pending.back();
        pending.pop_back();
        if (node != PartTree::kNone && tree.nodes[node].isListed)
            rows.push_back({tree.nodes[node].name, depth++});
        if (const auto held = members.find(node); held != members.end())
            for (auto member = held->second.rbegin(); member != held->second.rend(); ++member)
                pending.emplace_back(*member, depth);
    }
    return rows;
}

RulingOverride::RulingOverride(const Object& object, const PartTree& tree, std::uint32_t part) : node(part) {
    for (int at = part < tree.partCount ? int(part) : PartTree::kNone; at != PartTree::kNone;
         at = tree.nodes[at].parent) {
        if (const auto found = std::ranges::find(object.overrides, tree.nodes[at].name, &PartOverride::part);
            found != object.overrides.end()) {
            own = &*found;
            node = at;
            return;
        }
    }
}

bool usesCells(const Object& object) {
    return object.motion == Motion::Breakable ? object.fracture != Fracture::Elements
                                              : object.hasSeparateParts();
}

SplitObjects::SplitObjects(const std::vector<Object>& authored)
    : SplitObjects(authored, [](const Object&) { return nullptr; }) {}

SplitObjects::SplitObjects(const std::vector<Object>& authored, const TreeSource& treeOf)
    : objects(authored), owners(authored.size()) {
    std::iota(owners.begin(), owners.end(), 0);
    for (int i = 0; i < int(authored.size()); ++i) {
        objects[i].overrides.clear();
        if (authored[i].shape.type == ShapeType::Mesh && !authored[i].overrides.empty())
            Splitter(*this, authored, i, authored[i].enabled ? treeOf(authored[i]) : nullptr).run();
    }
}

bool PhysicalScene::hasDebris() const {
    const auto crumbles = [&](const Object& object) {
        const auto partCrumbles = [&](const PartOverride& own) {
            return shedsGrit(own.materialOr(object.material));
        };
        return object.comesApart() && usesCells(object) &&
               (shedsGrit(object.material) || std::ranges::any_of(object.overrides, partCrumbles));
    };
    return std::ranges::any_of(charges, &Charge::throwsDebris) ||
           std::ranges::any_of(objects, [&](const Object& object) {
               return object.enabled && (object.trail != Trail::None || crumbles(object));
           });
}

} // namespace brisance
