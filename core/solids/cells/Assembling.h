#pragma once // Internal: see app/api.

#include "core/scene/Parts.h"
#include "core/solids/cells/Assembly.h"
#include "core/stage/PhysicalStage.h"

namespace brisance::cells {

inline constexpr std::size_t kMostCells = kMaxLooseParts;

/// That of its material, or the object's own, in Pa.
double toughnessOf(const Cell& cell, const Object& object);

/// Cuts an object of the stage into cells, and bonds them. It has no anchors yet. Throws InputError.
Assembly assemble(const PhysicalStage& stage, int object);

} // namespace brisance::cells
