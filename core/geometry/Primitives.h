#pragma once

#include "core/geometry/Surface.h"
#include "core/scene/Physics.h"

namespace brisance {

/// The shape, centred on the origin. Round shapes are swollen a hair so that their volume is the exact one.
Surface makePrimitive(const Shape& shape);

} // namespace brisance
