#include "core/import/assimp/AssimpPoses.h"

#include "core/import/assimp/AssimpAxes.h"

namespace brisance {

AssimpPoses::AssimpPoses(const aiScene& scene, const AssimpNodes& nodes, const aiMesh& mesh,
                         const aiNode& node)
    : _scene(scene), _nodes(nodes), _mesh(mesh), _node(node) {
    for (const aiAnimation* clip : std::span(scene.mAnimations, scene.mNumAnimations)) {
        for (const aiMeshMorphAnim* keys : std::span(clip->mMorphMeshChannels, clip->mNumMorphMeshChannels)) {
            // FBX adds a star and the mesh's number to the node's name.
            const std::string_view name = keys->mName.C_Str();
            if (_shapeKeys == nullptr && keys->mNumKeys > 0 &&
                (name == node.mName.C_Str() || name.substr(0, name.rfind('*')) == node.mName.C_Str())) {
                _shapeKeys = keys;
                _ticksPerSecond = AssimpNodes::rateOf(*clip);
            }
        }
    }
}

bool AssimpPoses::bends() const {
    return _mesh.HasBones() || (_mesh.mNumAnimMeshes > 0 && _shapeKeys != nullptr) ||
           std::ranges::any_of(shapeKeyWeights(0), [](double weight) { return weight != 0; });
}

double AssimpPoses::duration() const {
    double last = _nodes.lastKeyTime(&_node);
    for (const aiBone* bone : std::span(_mesh.mBones, _mesh.mNumBones))
        last = std::max(last, _nodes.lastKeyTime(_scene.mRootNode->FindNode(bone->mName)));
    if (_shapeKeys != nullptr)
        last = std::max(last, _shapeKeys->mKeys[_shapeKeys->mNumKeys - 1].mTime / _ticksPerSecond -
                                  _nodes.startTime());
    return std::isfinite(last) ? last : 0;
}

std::vector<double> AssimpPoses::shapeKeyWeights(double time) const {
    std::vector<double> weights(_mesh.mNumAnimMeshes);
    if (_shapeKeys == nullptr) {
        // Assimp gives each of an FBX's a weight of 1, whatever the file says.
        for (std::size_t i = 0; i < weights.size() && !isFbx(_scene); ++i)
            weights[i] = _mesh.mAnimMeshes[i]->mWeight;
        return weights;
    }
    const std::span keys(_shapeKeys->mKeys, _shapeKeys->mNumKeys);
    const double tick = (_nodes.startTime() + time) * _ticksPerSecond;
    const auto next = std::ranges::upper_bound(keys, tick, {}, &aiMeshMorphKey::mTime);
    const aiMeshMorphKey& before = next == keys.begin() ? keys.front() : *std::prev(next);
    const aiMeshMorphKey& after = next == keys.end() ? keys.back() : *next;
    const double part = after.mTime > before.mTime ? (tick - before.mTime) / (after.mTime - before.mTime) : 0;
    for (const auto& [key, share] : {std::pair(&before, 1 - part), {&after, part}})
        for (unsigned i = 0; i < key->mNumValuesAndWeights; ++i)
            if (key->mValues[i] < weights.size())
                weights[key->mValues[i]] += share * key->mWeights[i];
    return weights;
}

/// Linear blend skinning, after the shape keys.
std::vector<Vec3> AssimpPoses::verticesAt(double time, std::vector<Vec3f>* normals) const {
    const auto toVector = [](const aiVector3D& v) { return Vec3(v.x, v.y, v.z); };
    std::vector<Vec3> vertices(_mesh.mNumVertices);
    std::ranges::transform(std::span(_mesh.mVertices, vertices.size()), vertices.begin(), toVector);
    const std::vector<double> weights = shapeKeyWeights(time);
    for (std::size_t key = 0; key < weights.size(); ++key)
        if (const aiAnimMesh& shape = *_mesh.mAnimMeshes[key];
            weights[key] != 0 && shape.HasPositions() && shape.mNumVertices == vertices.size())
            for (std::size_t i = 0; i < vertices.size(); ++i)
                vertices[i] += weights[key] * toVector(shape.mVertices[i] - _mesh.mVertices[i]);

    using Matrix = Eigen::Matrix<double, 3, 4>;
    std::vector<std::pair<Matrix, double>> blends(vertices.size(), {Matrix::Zero(), 0});
    for (const aiBone* bone : std::span(_mesh.mBones, _mesh.mNumBones)) {
        const aiNode* joint = _scene.mRootNode->FindNode(bone->mName);
        if (joint == nullptr)
            continue;
        const Matrix shapeFromMesh =
            (_nodes.shapeFromNode(joint, time) * toTransform(bone->mOffsetMatrix)).affine();
        for (const aiVertexWeight& weight : std::span(bone->mWeights, bone->mNumWeights)) {
            if (weight.mVertexId < blends.size()) {
                blends[weight.mVertexId].first += weight.mWeight * shapeFromMesh;
                blends[weight.mVertexId].second += weight.mWeight;
            }
        }
    }
    const Matrix unskinned = _nodes.shapeFromNode(&_node, time).affine();
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        const Matrix blend = blends[i].second > 0 ? Matrix(blends[i].first / blends[i].second) : unskinned;
        vertices[i] = blend * vertices[i].homogeneous();
        if (normals != nullptr && !normals->empty())
            (*normals)[i] = (blend.leftCols<3>() * (*normals)[i].cast<double>()).normalized().cast<float>();
    }
    return vertices;
}

} // namespace brisance
