#include "core/solids/elements/method/NodeAnchors.h"

#include "core/solids/breaking/Holding.h"

#include <Eigen/Eigenvalues>

namespace brisance {
namespace {

/// A node touches whatever is within this many spacings of it.
constexpr double kTouchingSpacings = 0.3;
/// A face is on a pane's rim if the cosine of its normal to the pane's is below this.
constexpr float kRimCosine = 0.3F;
/// Fewer anchored nodes are a pivot or a hinge.
constexpr std::ptrdiff_t kFewestAnchors = 3;
/// One anchored node bears this many.
constexpr std::ptrdiff_t kNodesPerAnchor = 50;

std::ptrdiff_t heldNodes(const Elastic& solid) {
    return std::ranges::count(solid.nodes, true, &Node::held);
}

/// The normal of a pane or a wall, and the share of the surface that faces that way or the opposite.
std::pair<Vec3f, float> broadSide(const Elastic& solid) {
    Matrix3f facing = Matrix3f::Zero();
    solid.forEachOuterFace(
        [&](const auto&, const Vec3f& area) { facing += area * area.normalized().transpose(); });
    const auto axes = Eigen::SelfAdjointEigenSolver<Matrix3f>().computeDirect(facing);
    return {axes.eigenvectors().col(2), axes.eigenvalues()[2] / facing.trace()};
}

void holdRim(Elastic& solid) {
    const Vec3f broad = broadSide(solid).first;
    solid.forEachOuterFace([&](const auto& corners, const Vec3f& area) {
        if (std::abs(area.normalized().dot(broad)) < kRimCosine)
            for (const int node : corners)
                solid.nodes[node].held = true;
    });
}

} // namespace

bool anchor(Elastic& solid, const Body& body, const std::vector<Body>& all, const PhysicalStage& stage) {
    const Transform worldFromBody = body.startingState().pose.worldFromBody();
    const double slack = kTouchingSpacings * solid.stuff.spacing;
    double lowest = std::numeric_limits<double>::infinity();
    for (const Node& node : solid.nodes)
        lowest = std::min(lowest, (worldFromBody * node.position()).z());
    for (Node& node : solid.nodes)
        node.held = isHeld(node.position(), slack, lowest, body, all, stage);
    const bool isLoosePane =
        std::ranges::none_of(solid.nodes, &Node::held) && broadSide(solid).second > kPaneShare;
    if (isHeldByRim(body.object(), isLoosePane))
        holdRim(solid);
    return std::ranges::any_of(solid.nodes, &Node::held);
}

bool staysHeld(const Elastic& part, const Elastic& parent, bool isHeaviest) {
    const std::ptrdiff_t anchors = heldNodes(part);
    const bool hasEnoughForItsSize = kNodesPerAnchor * anchors >= std::ssize(part.nodes);
    // An object that was built on few anchors stands for as long as it keeps half of them.
    const bool keepsMostAnchors = isHeaviest && 2 * anchors >= heldNodes(parent);
    return anchors >= kFewestAnchors && (hasEnoughForItsSize || keepsMostAnchors);
}

} // namespace brisance
