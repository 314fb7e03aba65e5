#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"

namespace brisance {

/// The corners of convex pieces that together match the body to about 2% of its size, so that a cup holds
/// things and a table stands on its legs. A convex body is one piece.
std::vector<std::vector<Vec3>> convexPieces(const Body& body);

} // namespace brisance
