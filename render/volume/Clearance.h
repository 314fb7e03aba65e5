#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"

namespace brisance {

/// For skipping empty space. Given 0 in the cells that hold anything and more elsewhere, it leaves in each
/// the chessboard distance to the nearest of those, or the value that was there if that is less.
void spreadClearance(Field3<std::uint8_t>& field);

inline constexpr std::uint8_t kFarthestClearance = 100;

} // namespace brisance
