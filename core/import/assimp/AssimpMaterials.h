#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"
#include <set>

struct aiMaterial;
struct aiMesh;
struct aiScene;
struct aiString;

namespace brisance {

/// The materials of an aiScene, converted as its meshes ask for them.
class AssimpMaterials {
public:
    /// Textures are looked for beside `file`.
    AssimpMaterials(const aiScene& scene, const Path& file);

    /// The mesh's place in the list. None if it has only what Assimp makes up for a mesh with no material.
    std::optional<std::uint32_t> of(const aiMesh& mesh);
    /// Applies the tiling and offset of the mesh's material.
    void placeUvs(const aiMesh& mesh, std::vector<Vec2f>& uvs) const;
    /// Hands over the list, with the textures' files and warnings of those that are lost.
    void moveTo(MeshFile& file);

private:
    std::string labelOf(const aiString& texture) const;
    void noteTextures(const aiMaterial& material, const aiMesh& mesh);
    Texture textureOf(unsigned material, std::initializer_list<int> types);

    const aiScene& _scene;
    Path _folder;
    std::vector<SurfaceMaterial> _materials;
    std::vector<std::pair<unsigned, std::optional<std::uint32_t>>> _converted;
    std::vector<Path> _files;
    // Textures, as warnings name them.
    std::set<std::string> _named;    ///< By the material of a mesh that has UVs.
    std::set<std::string> _unmapped; ///< By that of one that has none.
    std::set<std::string> _wanted;   ///< For a map that we have.
    std::set<std::string> _missing;
    std::set<std::string> _tooLarge; ///< A warning each.
};

/// Normals are turned by the transform.
VertexAttributes attributesOf(const aiMesh& mesh, const Transform& shapeFromMesh, bool coloursAreLinear);

} // namespace brisance
