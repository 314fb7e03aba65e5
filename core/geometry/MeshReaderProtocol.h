#pragma once

#include "core/geometry/MeshImport.h"

// What importMesh and the mesh reader program send each other.
namespace brisance {

std::string encodeMeshRequest(const Shape& shape);
/// Throws Error if the request is from a version of Brisance whose messages differ.
Shape decodeMeshRequest(std::string_view bytes);

std::string encodeMeshReply(const MeshFile& file);
MeshFile decodeMeshReply(std::string_view bytes);

} // namespace brisance
