#pragma once

#include "core/cells/Assembly.h"
#include "core/geometry/PhysicalStage.h"
#include "core/scene/Parts.h"

namespace brisance::cells {

inline constexpr std::size_t kMostCells = kMaxLooseParts;

/// That of its material, or the object's own, in Pa.
double toughnessOf(const Cell& cell, const Object& object);

/// Cuts an object of the stage into cells, and bonds them. It has no anchors yet. Throws InputError.
Assembly assemble(const PhysicalStage& stage, int object);

} // namespace brisance::cells
