#pragma once // Internal: see app/api.

#include "core/geometry/Appearance.h"
#include "core/geometry/Shard.h"

namespace brisance {

/// The outer triangles of a shard that has sources, with what the model has at each of their corners. It is
/// in the shard's space. `centre` is that space's origin in the scaled model. With `only`, just those of that
/// material.
Appearance appearanceOf(const Shard& shard, const Vec3& centre, const Appearance& model, const Vec3& scale,
                        std::optional<Material> only = {});

} // namespace brisance
