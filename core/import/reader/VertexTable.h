#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpScene.h"

namespace brisance {

/// Carries vertices past Assimp in double precision. In the file each is replaced by a placeholder: three
/// small whole numbers that encode its index here. That survives all the copying and reordering that an
/// importer does, though no arithmetic.
class VertexTable {
public:
    /// Returns the placeholder.
    Vec3 add(const Vec3& vertex);
    /// The same, as three words.
    std::string addAsText(const Vec3& vertex);

    /// Puts each mesh's exact vertices in the supplement, and gives the mesh coordinates that Assimp can
    /// triangulate. Does nothing if none were added. Throws InputError if a vertex is no placeholder.
    void restore(const aiScene& scene, SceneSupplement& supplement) const;

private:
    std::vector<Vec3> _vertices;
};

} // namespace brisance
