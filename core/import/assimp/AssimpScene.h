#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"

#include <map>

struct aiMesh;
struct aiScene;

namespace brisance {

/// What a camera has besides its width of view.
struct LensNotes {
    std::vector<LensSample> zoom; ///< On the file's timeline.
    bool isOrthographic = false;
    bool isShifted = false;
    bool isAimed = false; ///< At another node.
};

/// A part that Assimp does not name as the artist did.
struct RenamedPart {
    std::string name;
    std::string formerName; ///< Assimp's, which the scenes of release 0.2 use.
};

/// What an aiScene cannot hold, since its numbers are single precision and it binds animation by name.
struct SceneSupplement {
    /// For each node that was given a name of its own, the artist's name.
    std::map<std::string, std::string> authoredNames;
    /// By node name: translations, in the parent's space, that were taken out of the file.
    std::map<std::string, Vec3> translations;
    /// These replace a mesh's own vertices.
    std::map<const aiMesh*, std::vector<Vec3>> vertices;
    /// Takes 0.0254F for 0.0254 and cos(90°) for 0 in transforms. Their rounding moves a far mesh visibly.
    bool snapsTransforms = false;
    /// By node name: the tangent of half the width of a camera's view, which Assimp gets wrong.
    std::map<std::string, double> halfViewWidths{};
    /// Both by node name too.
    std::map<std::string, LensNotes> lenses{};
    std::map<std::string, RenamedPart> renamedParts{};
};

struct ConvertedScene : MeshFile {
    /// Whether a mesh is so far from the origin that single precision moves or distorts it.
    bool needsDoublePrecision = false;
};

/// The triangles that Assimp found in `shape.file`, in metres with Z up, through their node transforms.
/// Throws InputError if there are none.
ConvertedScene convertScene(const aiScene& scene, const Shape& shape, const SceneSupplement& supplement);

/// Only the parts, of a scene that needs no supplement.
std::vector<ImportedPart> partsOf(const aiScene& scene, const Shape& shape);

} // namespace brisance
