#pragma once

#include "core/geometry/MeshImport.h"

struct aiScene;

namespace brisance {

/// The triangles that Assimp found in `shape.file`, in metres with Z up, through their node transforms.
/// Throws InputError if there are none.
std::vector<ImportedPart> partsOf(const aiScene& scene, const Shape& shape);

} // namespace brisance
