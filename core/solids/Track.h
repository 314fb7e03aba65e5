#pragma once

#include "core/geometry/MeshImport.h"

namespace brisance {

/// The object's position and rotation by its keys: linear between them, held beyond. With none, its own.
Key keyAt(const Object& object, double time);

/// Where a keyframed object's shape is, or one animated part of it. The result may carry scale.
Transform trackedTransform(const Object& object, const std::vector<AnimationSample>& animation, double time);

} // namespace brisance
