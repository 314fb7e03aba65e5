#include "core/import/assimp/AssimpScene.h"

#include "core/import/assimp/AssimpMaterials.h"
#include "core/import/assimp/AssimpNodes.h"
#include "core/import/assimp/AssimpParts.h"
#include "core/import/assimp/AssimpPoses.h"
#include "core/import/assimp/RigidPatches.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <assimp/scene.h>

namespace brisance {
namespace {

/// Metres. Exporters write infinities, NaNs and huge numbers for the corners of broken faces.
constexpr double kLargestValidCoordinate = 1e15;

/// A mesh that bends is posed this often, unless that makes more poses or more posed vertices than these.
constexpr double kPosesPerSecond = 48;
constexpr double kMostPoses = 1200;
constexpr double kMostPosedVertices = 1e7;

void dropInvalidVertices(TriangleMesh& mesh) {
    const auto isInvalid = [](const Vec3& vertex) {
        return !(vertex.array().abs() < kLargestValidCoordinate).all();
    };
    std::erase_if(mesh.triangles, [&](const Triangle& t) {
        return std::ranges::any_of(t, [&](std::uint32_t corner) { return isInvalid(mesh.vertices[corner]); });
    });
    std::ranges::replace_if(mesh.vertices, isInvalid, Vec3(0, 0, 0));
}

/// The most that single precision can be off for a mesh, in metres, beside the mesh's size.
struct RoundingError {
    double error = 0;
    double size = 0;

    /// Whether to read the file again in double precision: it may be off by 2 mm, which is at 34 km from the
    /// origin, or from 840 m on by a ten-thousandth of its size. Nearer meshes keep their content hashes.
    bool isWorthRemoving() const { return error > 2e-3 || (error > 5e-5 && error > 1e-4 * size); }
    /// A vast mesh about the origin is as exact as its size allows, and moving it would not help.
    bool isWorthAWarning() const { return error > 1e-3 && error > 1e-5 * size; }
};

/// The nodes that one warning is about.
class NodeNames {
public:
    void add(const std::string& name) { _names.insert(name); }
    bool empty() const { return _names.empty(); }
    std::string text() const {
        const std::string first = _names.begin()->empty() ? "an unnamed node" : inQuotes(*_names.begin());
        return _names.size() == 1 ? first : first + " and " + std::to_string(_names.size() - 1) + " more";
    }

private:
    std::set<std::string> _names;
};

class SceneConverter {
public:
    SceneConverter(const aiScene& scene, const Shape& shape, const SceneSupplement& supplement)
        : _scene(scene), _supplement(supplement), _nodes(scene, shape, supplement),
          _materials(scene, shape.file),
          _isGltf(lowered(Path(shape.file).extension().string()).starts_with(".gl")),
          _parts(_nodes, supplement, _isGltf && scene.mRootNode->mName != aiString("ROOT")) {}

    ConvertedScene convert() {
        // Each node with its nearest animated ancestor.
        std::vector<std::pair<const aiNode*, const aiNode*>> pending{{_scene.mRootNode, nullptr}};
        while (!pending.empty()) {
            auto [node, animated] = pending.back();
            pending.pop_back();
            if (_nodes.isAnimated(*node)) {
                animated = node;
                _animatedByName[node->mName.C_Str()].push_back(node);
            }
            for (const unsigned index : std::span(node->mMeshes, node->mNumMeshes))
                addMesh(*_scene.mMeshes[index], *node, animated);
            for (const aiNode* child : std::span(node->mChildren, node->mNumChildren))
                pending.emplace_back(child, animated);
        }
        if (_result.parts.empty())
            throw InputError(_hasFaces ? "it has no faces whose corners are all finite numbers"
                                       : "it has no faces");
        addWarnings();
        _materials.moveTo(_result);
        _parts.moveTo(_result);
        return std::move(_result);
    }

private:
    void addMesh(const aiMesh& source, const aiNode& node, const aiNode* animated) {
        TriangleMesh mesh;
        const auto exact = _supplement.vertices.find(&source);
        const bool isExact = exact != _supplement.vertices.end();
        if (isExact)
            mesh.vertices = exact->second;
        else
            for (const aiVector3D& vertex : std::span(source.mVertices, source.mNumVertices))
                mesh.vertices.emplace_back(vertex.x, vertex.y, vertex.z);
        for (const aiFace& face : std::span(source.mFaces, source.mNumFaces))
            if (face.mNumIndices == 3 &&
                *std::max_element(face.mIndices, face.mIndices + 3) < mesh.vertices.size())
                mesh.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
        const Transform shapeFromMesh = _nodes.shapeFromNode(&node, 0);
        mesh.transform(shapeFromMesh);
        std::optional<AssimpPoses> poses;
        if (const AssimpPoses own(_scene, _nodes, source, node); own.bends())
            poses.emplace(own);
        VertexAttributes attributes =
            attributesOf(source, poses ? Transform::Identity() : shapeFromMesh, _isGltf);
        _materials.placeUvs(source, attributes.uvs);
        if (poses)
            mesh.vertices = poses->verticesAt(0, &attributes.normals);
        _hasFaces = _hasFaces || !mesh.triangles.empty();
        dropInvalidVertices(mesh);
        if (mesh.triangles.empty())
            return;
        _triangleCount += mesh.triangles.size();
        if (_triangleCount > kMaxTriangles)
            throw InputError("it has more than " + std::to_string(kMaxTriangles) + " triangles; decimate it");

        const Box bounds = mesh.bounds();
        const Vec3 origin = shapeFromMesh.translation();
        const double farthestVertex =
            (bounds.min() - origin).cwiseAbs().cwiseMax((bounds.max() - origin).cwiseAbs()).maxCoeff();
        // A node's turn is single precision even where its vertices are not, unless it is by right angles.
        const bool isTurned =
            (shapeFromMesh.linear().colwise().normalized().array().abs() > 1e-6).count() > 3;
        noteRounding(std::max(isExact && !isTurned ? 0 : farthestVertex, _nodes.longestTranslation(node)),
                     bounds);
        const MeshSection section{mesh.triangles.size(), _parts.numberOf(node), _materials.of(source)};
        if (Deformation deformation = poses ? deformationOf(*poses, mesh) : Deformation();
            !deformation.empty()) {
            const Appearance bending{
                std::move(mesh), std::move(attributes), {section}, nullptr, std::move(deformation)};
            std::ranges::move(rigidPatchesOf(bending, _nodes.authoredName(node)),
                              std::back_inserter(_result.parts));
            return;
        }
        ImportedPart& part = partMovedBy(animated, node);
        part.attributes.append(part.mesh.vertices.size(), attributes, mesh.vertices.size());
        part.mesh.append(mesh);
        part.sections.push_back({part.mesh.triangles.size(), section.part, section.material});
    }

    /// Empty if nothing animates it, or its poses are not finite.
    static Deformation deformationOf(const AssimpPoses& poses, const TriangleMesh& rest) {
        const double duration = poses.duration();
        if (duration <= 0)
            return {};
        const double most = std::min(kMostPoses, kMostPosedVertices / double(rest.vertices.size()));
        const int intervals = int(std::max(1.0, std::min(std::round(duration * kPosesPerSecond), most)));
        Deformation deformation{duration / intervals, {}};
        for (int pose = 0; pose <= intervals; ++pose) {
            const std::vector<Vec3> vertices = poses.verticesAt(pose * deformation.interval);
            for (std::size_t i = 0; i < vertices.size(); ++i)
                deformation.offsets.emplace_back((vertices[i] - rest.vertices[i]).cast<float>());
        }
        const bool isFinite =
            std::ranges::all_of(deformation.offsets, [](const Vec3f& v) { return v.allFinite(); });
        return isFinite ? deformation : Deformation();
    }

    void noteRounding(double largestNumber, const Box& bounds) {
        const RoundingError rounding{largestNumber * std::numeric_limits<float>::epsilon() / 2,
                                     bounds.sizes().maxCoeff()};
        _result.needsDoublePrecision = _result.needsDoublePrecision || rounding.isWorthRemoving();
        if (rounding.isWorthAWarning())
            _worstRounding = std::max(_worstRounding, rounding.error);
    }

    ImportedPart& partMovedBy(const aiNode* animated, const aiNode& named) {
        const auto [entry, isNew] = _partOfAnimated.try_emplace(animated, _result.parts.size());
        if (isNew) {
            ImportedPart& part = _result.parts.emplace_back();
            part.name = _nodes.authoredName(named);
            if (animated != nullptr)
                part.animation = _nodes.sampleMotion(*animated);
        }
        return _result.parts[entry->second];
    }

    /// Nodes that share a name share its keys. That is right for instances of one node, which are alike.
    bool isAmbiguous(const aiNode& node) const {
        const auto namesakes = _animatedByName.find(node.mName.C_Str());
        return namesakes != _animatedByName.end() &&
               std::ranges::any_of(namesakes->second, [&](const aiNode* other) {
                   return other->mTransformation != node.mTransformation;
               });
    }

    void addWarnings() {
        NodeNames scaled;
        NodeNames inSeveralClips;
        NodeNames ambiguous;
        for (const auto& entry : _partOfAnimated) {
            for (const aiNode* node = entry.first; node != nullptr; node = node->mParent) {
                if (_nodes.changesScale(*node))
                    scaled.add(_nodes.authoredName(*node));
                if (_nodes.hasUnplayedClip(*node))
                    inSeveralClips.add(_nodes.authoredName(*node));
                if (isAmbiguous(*node))
                    ambiguous.add(_nodes.authoredName(*node));
            }
        }
        const auto warn = [&](const char* before, const NodeNames& names, const char* after) {
            if (!names.empty())
                _result.warnings.push_back(before + names.text() + after);
        };
        warn("The animated scale of ", scaled, " is ignored: it keeps the size that it starts with.");
        warn("Several animation clips move ", inSeveralClips,
             ", and all but the first are ignored. Export only the one that you want.");
        warn("Several nodes are named ", ambiguous,
             ", and the file's animation moves them all. Give each a name of its own.");
        if (_worstRounding > 0)
            _result.warnings.push_back(
                "It is so far from its file's origin that single precision may put it up to " +
                formatNumber(_worstRounding, 2) +
                " m out of place or shape. Move it to the origin before exporting, or export it as OBJ.");
    }

    const aiScene& _scene;
    const SceneSupplement& _supplement;
    AssimpNodes _nodes;
    AssimpMaterials _materials;
    bool _isGltf; ///< Then its vertices' colours are linear, and a lone root is the artist's.
    AssimpParts _parts;
    ConvertedScene _result;
    std::map<const aiNode*, std::size_t> _partOfAnimated;
    std::map<std::string, std::vector<const aiNode*>> _animatedByName;
    std::size_t _triangleCount = 0;
    bool _hasFaces = false;
    double _worstRounding = 0;
};

} // namespace

ConvertedScene convertScene(const aiScene& scene, const Shape& shape, const SceneSupplement& supplement) {
    return SceneConverter(scene, shape, supplement).convert();
}

std::vector<ImportedPart> partsOf(const aiScene& scene, const Shape& shape) {
    return convertScene(scene, shape, {}).parts;
}

} // namespace brisance
