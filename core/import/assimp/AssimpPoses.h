#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpNodes.h"

struct aiMeshMorphAnim;

namespace brisance {

/// A mesh with a skin or shape keys, as they bend it.
class AssimpPoses {
public:
    /// Refers to all four, which must outlive it.
    AssimpPoses(const aiScene& scene, const AssimpNodes& nodes, const aiMesh& mesh, const aiNode& node);

    /// Whether it has a skin, or a shape key that is used.
    bool bends() const;
    /// Seconds until the last key that may move it.
    double duration() const;
    /// In the shape's space. If `normals` is not null, those that it holds are turned with the skin.
    std::vector<Vec3> verticesAt(double time, std::vector<Vec3f>* normals = nullptr) const;

private:
    std::vector<double> shapeKeyWeights(double time) const;

    const aiScene& _scene;
    const AssimpNodes& _nodes;
    const aiMesh& _mesh;
    const aiNode& _node;
    const aiMeshMorphAnim* _shapeKeys = nullptr;
    double _ticksPerSecond = 1;
};

} // namespace brisance
