#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpNodes.h"

namespace brisance {

/// Names the nodes of an aiScene that have meshes, and the groups that hold them.
class AssimpParts {
public:
    /// Refers to both, which must outlive it. Most formats' root is made up by Assimp, and is no group.
    AssimpParts(const AssimpNodes& nodes, const SceneSupplement& supplement, bool rootIsAuthored);

    /// The place in the file's names of parts of a node that has a mesh.
    std::uint32_t numberOf(const aiNode& node);
    /// Hands over the names and the tree.
    void moveTo(MeshFile& file);

private:
    std::string wantedName(const aiNode& node) const;
    std::string uniqueName(const std::string& wanted);
    int addNode(const std::string& wanted);
    /// `part` is one of the `held` parts that are at or under the node.
    bool isGroup(const aiNode& node, std::size_t held, const aiNode& part) const;
    int addGroup(const aiNode& node);
    void addGroups();
    void addFormerNames();

    const AssimpNodes& _nodes;
    const SceneSupplement& _supplement;
    bool _rootIsAuthored;
    PartTree _tree;
    std::vector<const aiNode*> _parts;
    std::map<const aiNode*, int> _partOfNode;
    std::map<const aiNode*, int> _groupOfNode;
    std::map<std::string, int> _namesakes; ///< Each name that is taken, and the last number put after it.
};

} // namespace brisance
