#pragma once // Internal: see app/api.

#include "core/solids/elements/Elastic.h"

namespace brisance {

/// Convex parts for contact, as their corners about `centre`. They err on the small side, since new fragments
/// touch all round, and any that overlapped would jam.
std::vector<std::vector<Vec3>> hullsOf(const Elastic& solid, const Vec3& centre);

} // namespace brisance
