#pragma once // Internal: see app/api.

#include "ui/view/ViewContents.h"

namespace brisance {

/// The smallest thing that can be directed at that point of an object's surface, as the viewport shows it.
PickedPiece pieceAt(const ViewContents& contents, int object, const Vec3& point);

} // namespace brisance
