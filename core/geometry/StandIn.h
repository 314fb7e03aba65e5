#pragma once // Internal: see app/api.

#include "core/geometry/Appearance.h"

namespace brisance {

/// What the viewport draws for a mesh with too many triangles to draw at once. Null for any other.
std::shared_ptr<const Appearance> standInFor(const Appearance& whole);

} // namespace brisance
