#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"

#include <assimp/scene.h>

namespace brisance {

Transform toTransform(const aiMatrix4x4& matrix);

/// Whether Assimp's FBX importer made the scene.
bool isFbx(const aiScene& scene);

/// Takes Assimp's output to metres with Z up. For FBX it goes by the file's stated axes and unit, so the root
/// node's transform must be left out: Assimp puts its own conversion there from version 5.4 on. Assimp also
/// turns and scales the root of some other formats, which the shape's overrides undo.
Transform shapeFromFile(const aiScene& scene, const Shape& shape);

} // namespace brisance
