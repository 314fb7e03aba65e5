#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"
#include "core/solids/elements/Elastic.h"

namespace brisance {

/// Marks the nodes of a breakable body that its Hold and its anchors keep still. Returns whether there are
/// any.
bool anchor(Elastic& solid, const Body& body, const std::vector<Body>& all, const PhysicalStage& stage);

/// Whether a part of `parent` stays fixed. A large part that hangs by a few nodes would tear them off.
bool staysHeld(const Elastic& part, const Elastic& parent, bool isHeaviest);

} // namespace brisance
