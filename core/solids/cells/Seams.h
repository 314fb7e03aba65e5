#pragma once // Internal: see app/api.

#include "core/solids/cells/Assembly.h"

// Bonds between the cells of different components.
namespace brisance::cells {

/// Where they touch or pass through each other.
void bondTouching(Assembly& assembly);

/// Ties each group of cells that no bond holds to the nearest other, until all are one. With `withinParts`,
/// until each part is.
void bondStrays(Assembly& assembly, bool withinParts);

} // namespace brisance::cells
