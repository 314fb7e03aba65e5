#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// How a material's surface looks.
struct Paint {
    Vec3 colour; ///< sRGB
    double opacity = 1;
};

Paint paintOf(Material material);
/// For the faces of cracks.
Paint innerPaintOf(Material material);

} // namespace brisance
