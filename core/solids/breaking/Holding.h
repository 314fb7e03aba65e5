#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"

namespace brisance {

/// A solid is a pane if this share of its surface faces along one axis.
inline constexpr float kPaneShare = 0.85F;

/// Whether the object's Hold or anchors keep a point of its body still. The point touches whatever is within
/// `slack` of it, and `lowest` is the height of the body's foot.
bool isHeld(const Vec3& inBody, double slack, double lowest, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage);

/// A pane that touches nothing is taken to have a frame that was not modelled.
bool isHeldByRim(const Object& object, bool isLoosePane);

} // namespace brisance
