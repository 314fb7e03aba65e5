#pragma once // Internal: see app/api.

#include "core/geometry/PieceShape.h"
#include "core/solids/elements/Elastic.h"

namespace brisance {

/// The parts of a solid that no whole face joins, the heaviest first.
std::vector<Elastic> partsOf(const Elastic& solid);

/// Cheaper than asking for them.
bool hasParted(const Elastic& solid);

/// Its surface as it is now bent, about `centre`.
Shard shardOf(const Elastic& solid, const Vec3& centre);

PieceShape shapeOf(const Elastic& solid, const BulkMotion& bulk);

} // namespace brisance
