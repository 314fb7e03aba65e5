#pragma once

#include "core/geometry/AssimpScene.h"

namespace brisance {

std::vector<ImportedCamera> camerasOf(const aiScene& scene, const Shape& shape,
                                      const SceneSupplement& supplement);

} // namespace brisance
