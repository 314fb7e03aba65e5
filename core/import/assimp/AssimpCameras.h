#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpScene.h"

namespace brisance {

std::vector<ImportedCamera> camerasOf(const aiScene& scene, const Shape& shape,
                                      const SceneSupplement& supplement);

} // namespace brisance
