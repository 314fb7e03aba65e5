#include "core/import/reader/VertexTable.h"

#include "core/support/Error.h"

#include <assimp/scene.h>

namespace brisance {

namespace {

/// A placeholder is (index % this, index / this, 1), which single precision holds exactly.
constexpr std::size_t kPlaceholderBase = 1 << 16;

/// Triangulating needs only each polygon's shape, so corners are measured from one nearby.
void setLocalCoordinates(aiMesh& mesh, const std::vector<Vec3>& exact) {
    const std::span faces(mesh.mFaces, mesh.mNumFaces);
    std::size_t corners = 0;
    for (const aiFace& face : faces)
        corners += face.mNumIndices;
    const bool sharesVertices = corners != mesh.mNumVertices;
    for (const aiFace& face : faces) {
        for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
            if (index >= exact.size())
                throw InputError("a face names a vertex that is missing");
            const Vec3f local = (exact[index] - exact[sharesVertices ? 0 : face.mIndices[0]]).cast<float>();
            mesh.mVertices[index] = {local.x(), local.y(), local.z()};
        }
    }
}

} // namespace

Vec3 VertexTable::add(const Vec3& vertex) {
    const std::size_t low = _vertices.size() % kPlaceholderBase;
    const std::size_t high = _vertices.size() / kPlaceholderBase;
    _vertices.push_back(vertex);
    return {double(low), double(high), 1};
}

std::string VertexTable::addAsText(const Vec3& vertex) {
    const Vec3i placeholder = add(vertex).cast<int>();
    return std::to_string(placeholder.x()) + ' ' + std::to_string(placeholder.y()) + " 1";
}

void VertexTable::restore(const aiScene& scene, SceneSupplement& supplement) const {
    if (_vertices.empty())
        return;
    for (aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
        std::vector<Vec3>& exact = supplement.vertices[mesh];
        exact.clear();
        for (const aiVector3D& placeholder : std::span(mesh->mVertices, mesh->mNumVertices)) {
            const double index = placeholder.x + double(kPlaceholderBase) * placeholder.y;
            if (placeholder.z != 1 || index < 0 || index >= double(_vertices.size()) ||
                index != std::floor(index))
                throw InputError("its vertices cannot be read in double precision");
            exact.push_back(_vertices[std::size_t(index)]);
        }
        setLocalCoordinates(*mesh, exact);
    }
}

} // namespace brisance
