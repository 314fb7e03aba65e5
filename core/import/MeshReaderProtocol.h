#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"

// What importMesh and the mesh reader program send each other.
namespace brisance {

enum class Wanted { Meshes, Cameras };

std::string encodeMeshRequest(const Shape& shape, Wanted wanted = Wanted::Meshes);
/// Throws Error if the request is from a version of Brisance whose messages differ.
std::pair<Shape, Wanted> decodeMeshRequest(std::string_view bytes);

std::string encodeMeshReply(const MeshFile& file);
MeshFile decodeMeshReply(std::string_view bytes);

} // namespace brisance
