#pragma once // Internal: see app/api.

#include "ui/tools/Drags.h"
#include "ui/view/ViewportWidget.h"

namespace brisance {

/// Aims the picked piece at the surface or the ground under the cursor.
Drag aiming(const ViewportWidget& viewport);
/// Gives that force the cursor's track as its path, on the upright plane through it that faces the view, and
/// a box with room around that.
Drag drawingPath(const ViewportWidget& viewport, Item force);

} // namespace brisance
