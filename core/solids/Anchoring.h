#pragma once

#include "core/fracture/Elastic.h"
#include "core/solids/Body.h"

namespace brisance {

/// Marks the nodes of a breakable body that its Hold and its anchors keep still. Returns whether there are
/// any.
bool anchor(Elastic& solid, const Body& body, const std::vector<Body>& all, const PhysicalStage& stage);

} // namespace brisance
