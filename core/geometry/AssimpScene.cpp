#include "core/geometry/AssimpScene.h"

#include "core/support/Error.h"
#include "core/support/Files.h"
#include "core/support/Text.h"

#include <assimp/scene.h>

#include <map>
#include <set>

namespace brisance {
namespace {

Transform toTransform(const aiMatrix4x4& matrix) {
    Transform transform(
        Eigen::Map<const Eigen::Matrix<ai_real, 4, 4, Eigen::RowMajor>>(&matrix.a1).cast<double>().eval());
    transform.makeAffine();
    return transform;
}

/// The turn that brings `up` to +Z. Y-up files keep their X, as in Blender.
Eigen::Matrix3d turnUpright(int axis, double sign = 1) {
    const Vec3 up = sign * Vec3::Unit(axis);
    const Vec3 x = axis == 0 ? Vec3(0, 0, -sign) : Vec3::UnitX();
    Eigen::Matrix3d turn;
    turn << x.transpose(), up.cross(x).transpose(), up.transpose();
    return turn;
}

double metadataNumber(const aiScene& scene, const std::string& key, double fallback) {
    float single = 0;
    double precise = 0;
    std::int32_t whole = 0;
    const aiMetadata* data = scene.mMetaData;
    return data == nullptr           ? fallback
           : data->Get(key, single)  ? single
           : data->Get(key, precise) ? precise
           : data->Get(key, whole)   ? whole
                                     : fallback;
}

/// Takes Assimp's output to metres with Z up. Assimp leaves FBX as it is, with the facts in its metadata, but
/// turns and scales the root of some other formats itself, which an override must undo.
Transform shapeFromFile(const aiScene& scene, const Shape& shape) {
    const std::string extension = lowered(Path(shape.file).extension().string());
    const auto among = [&](const std::set<std::string>& names) { return names.contains(extension); };
    const int statedUp = int(
        metadataNumber(scene, "UpAxis", among({".stl", ".ply", ".off", ".3mf", ".amf", ".blend"}) ? 2 : 1));
    Eigen::Matrix3d turn =
        turnUpright(std::clamp(statedUp, 0, 2), metadataNumber(scene, "UpAxisSign", 1) < 0 ? -1 : 1);
    double unit = among({".3mf", ".amf"}) ? 1e-3 : metadataNumber(scene, "UnitScaleFactor", 100) / 100;

    Eigen::Matrix3d applied = Eigen::Matrix3d::Identity();
    if (among({".dae", ".zae", ".3ds", ".ase", ".dxf", ".ifc"}))
        applied = toTransform(scene.mRootNode->mTransformation).linear();
    const double appliedUnit = std::cbrt(std::abs(applied.determinant()));
    if (shape.up != UpAxis::FromFile)
        turn = turnUpright(int(shape.up) - 1) * (applied / appliedUnit).inverse();
    if (shape.unit > 0)
        unit = shape.unit / appliedUnit;
    return Transform(Eigen::Matrix3d(unit * turn));
}

/// The node animations of a file, all played at once as Blender does.
class NodeAnimation {
public:
    explicit NodeAnimation(const aiScene& scene) {
        for (const aiAnimation* animation : std::span(scene.mAnimations, scene.mNumAnimations))
            for (const aiNodeAnim* keys : std::span(animation->mChannels, animation->mNumChannels))
                _channels.try_emplace(keys->mNodeName.C_Str(), keys,
                                      animation->mTicksPerSecond > 0 ? animation->mTicksPerSecond : 25);
    }

    bool moves(const aiNode& node) const { return _channels.contains(node.mName.C_Str()); }

    Transform fileFromNode(const aiNode* node, double time) const {
        Transform transform = Transform::Identity();
        for (; node != nullptr; node = node->mParent)
            transform = toTransform(parentFromNode(*node, time)) * transform;
        return transform;
    }

    /// The key times of the node and its ancestors, with three more in each gap, since a child of a turning
    /// parent moves along an arc.
    std::set<double> sampleTimes(const aiNode* node) const {
        std::set<double> keys{0};
        for (; node != nullptr; node = node->mParent) {
            if (!moves(*node))
                continue;
            const auto& [channel, ticksPerSecond] = _channels.at(node->mName.C_Str());
            for (const auto& key : std::span(channel->mPositionKeys, channel->mNumPositionKeys))
                keys.insert(std::max(0.0, key.mTime / ticksPerSecond));
            for (const auto& key : std::span(channel->mRotationKeys, channel->mNumRotationKeys))
                keys.insert(std::max(0.0, key.mTime / ticksPerSecond));
        }
        std::set<double> times = keys;
        for (auto key = keys.begin(); std::next(key) != keys.end(); ++key)
            for (const double part : {0.25, 0.5, 0.75})
                times.insert(std::lerp(*key, *std::next(key), part));
        return times;
    }

private:
    template <class AiKey, class AiValue>
    static void interpolate(std::span<AiKey> keys, double tick, AiValue& value) {
        if (keys.empty())
            return;
        const auto after = std::ranges::upper_bound(keys, tick, {}, &AiKey::mTime);
        if (after == keys.begin() || after == keys.end()) {
            value = (after == keys.begin() ? keys.front() : keys.back()).mValue;
            return;
        }
        const AiKey& before = *std::prev(after);
        Assimp::Interpolator<AiKey>()(value, before, *after,
                                      ai_real((tick - before.mTime) / (after->mTime - before.mTime)));
    }

    aiMatrix4x4 parentFromNode(const aiNode& node, double time) const {
        if (!moves(node))
            return node.mTransformation;
        const auto& [channel, ticksPerSecond] = _channels.at(node.mName.C_Str());
        aiVector3D scale;
        aiQuaternion rotation;
        aiVector3D position;
        node.mTransformation.Decompose(scale, rotation, position);
        interpolate(std::span(channel->mScalingKeys, channel->mNumScalingKeys), 0,
                    scale); // Parts stay rigid.
        interpolate(std::span(channel->mRotationKeys, channel->mNumRotationKeys), time * ticksPerSecond,
                    rotation);
        interpolate(std::span(channel->mPositionKeys, channel->mNumPositionKeys), time * ticksPerSecond,
                    position);
        return {scale, rotation.Normalize(), position};
    }

    std::map<std::string, std::pair<const aiNodeAnim*, double>> _channels;
};

/// Exporters write infinities and NaNs for the corners of broken faces.
void dropUnplaced(TriangleMesh& mesh) {
    const auto isUnplaced = [](const Vec3& vertex) { return !(vertex.array().abs() < 1e15).all(); };
    std::erase_if(mesh.triangles, [&](const Triangle& t) {
        return std::ranges::any_of(t,
                                   [&](std::uint32_t corner) { return isUnplaced(mesh.vertices[corner]); });
    });
    std::ranges::replace_if(mesh.vertices, isUnplaced, Vec3(0, 0, 0));
}

class PartCollector {
public:
    PartCollector(const aiScene& scene, const Shape& shape)
        : _scene(scene), _animation(scene), _shapeFromFile(shapeFromFile(scene, shape)) {}

    std::vector<ImportedPart> collect() {
        std::vector<std::pair<const aiNode*, const aiNode*>> pending{{_scene.mRootNode, nullptr}};
        while (!pending.empty()) {
            auto [node, mover] = pending.back();
            pending.pop_back();
            mover = _animation.moves(*node) ? node : mover;
            for (const unsigned index : std::span(node->mMeshes, node->mNumMeshes))
                addMesh(*_scene.mMeshes[index], *node, mover);
            for (const aiNode* child : std::span(node->mChildren, node->mNumChildren))
                pending.emplace_back(child, mover);
        }
        if (_parts.empty())
            throw InputError(_hasFaces ? "it has no faces whose corners are all finite numbers"
                                       : "it has no faces");
        return std::move(_parts);
    }

private:
    Transform shapeFromNode(const aiNode* node, double time) const {
        return _shapeFromFile * _animation.fileFromNode(node, time);
    }

    void addMesh(const aiMesh& source, const aiNode& node, const aiNode* mover) {
        TriangleMesh mesh;
        for (const aiVector3D& vertex : std::span(source.mVertices, source.mNumVertices))
            mesh.vertices.emplace_back(vertex.x, vertex.y, vertex.z);
        for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
            if (face.mNumIndices == 3 &&
                *std::max_element(face.mIndices, face.mIndices + 3) < source.mNumVertices)
                mesh.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
        mesh.transform(shapeFromNode(&node, 0));
        _hasFaces = _hasFaces || !mesh.triangles.empty();
        dropUnplaced(mesh);
        if (mesh.triangles.empty())
            return;
        _triangleCount += mesh.triangles.size();
        if (_triangleCount > kMaxTriangles)
            throw InputError("it has more than " + std::to_string(kMaxTriangles) + " triangles; decimate it");
        partMovedBy(mover, node).mesh.append(mesh);
    }

    ImportedPart& partMovedBy(const aiNode* mover, const aiNode& named) {
        const auto [entry, isNew] = _partOfMover.try_emplace(mover, _parts.size());
        if (isNew) {
            ImportedPart& part = _parts.emplace_back();
            part.name = named.mName.C_Str();
            const Transform nodeFromRest = shapeFromNode(mover, 0).inverse();
            if (mover != nullptr && nodeFromRest.matrix().allFinite())
                for (const double time : _animation.sampleTimes(mover))
                    if (const Transform moved = shapeFromNode(mover, time) * nodeFromRest;
                        std::isfinite(time) && moved.matrix().allFinite())
                        part.animation.push_back({time, moved});
        }
        return _parts[entry->second];
    }

    const aiScene& _scene;
    NodeAnimation _animation;
    Transform _shapeFromFile;
    std::vector<ImportedPart> _parts;
    std::map<const aiNode*, std::size_t> _partOfMover;
    std::size_t _triangleCount = 0;
    bool _hasFaces = false;
};

} // namespace

std::vector<ImportedPart> partsOf(const aiScene& scene, const Shape& shape) {
    return PartCollector(scene, shape).collect();
}

} // namespace brisance
