#include "core/import/assimp/AssimpParts.h"

#include "core/support/Text.h"

#include <assimp/scene.h>

namespace brisance {
namespace {

/// A name must survive a scene file, which is UTF-8.
std::string asPartName(std::string name) {
    std::ranges::replace(name, kPartSeparator, '/');
    return name.empty() ? "part" : asUtf8(name);
}

} // namespace

AssimpParts::AssimpParts(const AssimpNodes& nodes, const SceneSupplement& supplement, bool rootIsAuthored)
    : _nodes(nodes), _supplement(supplement), _rootIsAuthored(rootIsAuthored) {}

std::uint32_t AssimpParts::numberOf(const aiNode& node) {
    const auto [entry, isNew] = _partOfNode.try_emplace(&node);
    if (isNew) {
        entry->second = addNode(wantedName(node));
        _parts.push_back(&node);
    }
    return entry->second;
}

void AssimpParts::moveTo(MeshFile& file) {
    _tree.partCount = _parts.size();
    addGroups();
    addFormerNames();
    for (const PartTree::Node& part : std::span(_tree.nodes).first(_tree.partCount))
        file.partNames.push_back(part.name);
    file.partTree = std::move(_tree);
}

std::string AssimpParts::wantedName(const aiNode& node) const {
    const auto renamed = _supplement.renamedParts.find(node.mName.C_Str());
    return asPartName(renamed != _supplement.renamedParts.end() ? renamed->second.name
                                                                : _nodes.authoredName(node));
}

std::string AssimpParts::uniqueName(const std::string& wanted) {
    std::string name = wanted;
    while (!_namesakes.try_emplace(name, 1).second)
        name = wanted + " " + std::to_string(++_namesakes[wanted]);
    return name;
}

int AssimpParts::addNode(const std::string& wanted) {
    _tree.nodes.push_back({uniqueName(wanted)});
    return int(_tree.nodes.size()) - 1;
}

bool AssimpParts::isGroup(const aiNode& node, std::size_t held, const aiNode& part) const {
    // A mesh that holds all the rest, such as a car's body, keeps its name: the object stands for the whole.
    if (_partOfNode.contains(&node))
        return held > 1 && held < _parts.size();
    if (AssimpNodes::isPivot(node) || (node.mParent == nullptr && !_rootIsAuthored))
        return false;
    return held > 1 || wantedName(node) != wantedName(part);
}

int AssimpParts::addGroup(const aiNode& node) {
    if (const auto own = _partOfNode.find(&node); own != _partOfNode.end()) {
        const int group = addNode(_tree.nodes[own->second].name + " (own mesh)");
        std::swap(_tree.nodes[group].name, _tree.nodes[own->second].name);
        return group;
    }
    const std::string wanted = wantedName(node);
    return addNode(_namesakes.contains(wanted) ? wanted + " (group)" : wanted);
}

/// After all the parts are named, so that no group takes a part's name.
void AssimpParts::addGroups() {
    std::map<const aiNode*, std::size_t> held;
    for (const aiNode* part : _parts)
        for (const aiNode* node = part; node != nullptr; node = node->mParent)
            ++held[node];
    for (const aiNode* part : _parts) {
        int below = _partOfNode[part];
        for (const aiNode* node = part; node != nullptr; node = node->mParent) {
            if (!isGroup(*node, held[node], *part))
                continue;
            const auto [group, isNew] = _groupOfNode.try_emplace(node);
            if (isNew)
                group->second = addGroup(*node);
            _tree.nodes[below].parent = group->second;
            if (!isNew)
                break;
            below = group->second;
        }
    }
}

/// Each becomes a group that is not listed, around the parts that had it.
void AssimpParts::addFormerNames() {
    std::map<std::string, int> groups;
    for (const aiNode* part : _parts) {
        const auto renamed = _supplement.renamedParts.find(part->mName.C_Str());
        if (renamed == _supplement.renamedParts.end())
            continue;
        const std::string former = asPartName(renamed->second.formerName);
        if (_namesakes.contains(former))
            continue;
        const int named = _groupOfNode.contains(part) ? _groupOfNode[part] : _partOfNode[part];
        const int parent = _tree.nodes[named].parent;
        const auto [group, isNew] = groups.try_emplace(former, int(_tree.nodes.size()));
        if (isNew)
            _tree.nodes.push_back({former, parent, false});
        if (_tree.nodes[group->second].parent == parent)
            _tree.nodes[named].parent = group->second;
    }
}

} // namespace brisance
