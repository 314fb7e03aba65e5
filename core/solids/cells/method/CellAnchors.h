#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/cells/Assembly.h"

namespace brisance {

/// Gives a bond to each cell that the object's Hold and its anchors keep still. `body` is the whole object's.
void anchor(cells::Assembly& assembly, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage);

} // namespace brisance
