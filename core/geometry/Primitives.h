#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"
#include "core/scene/Shape.h"

namespace brisance {

/// The shape, centred on the origin. Round shapes are scaled up slightly, so that the tessellation has the
/// exact volume.
Surface makePrimitive(const Shape& shape);

} // namespace brisance
