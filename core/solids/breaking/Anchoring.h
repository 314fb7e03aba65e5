#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/cells/Assembly.h"
#include "core/solids/elements/Elastic.h"

namespace brisance {

/// Marks the nodes of a breakable body that its Hold and its anchors keep still. Returns whether there are
/// any.
bool anchor(Elastic& solid, const Body& body, const std::vector<Body>& all, const PhysicalStage& stage);
/// The same for cells, which get a bond each. `body` is the whole object's.
void anchor(cells::Assembly& assembly, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage);

} // namespace brisance
