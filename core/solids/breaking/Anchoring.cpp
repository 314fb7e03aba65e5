#include "core/solids/breaking/Anchoring.h"
#include "core/solids/cells/Assembling.h"
#include "core/solids/cells/Patterns.h"

#include <Eigen/Eigenvalues>

namespace brisance {

namespace {

/// A node touches whatever is within this many spacings of it.
constexpr double kTouchingSpacings = 0.3;
/// A cell touches whatever is within this share of its size, and is held there this many times as strongly as
/// its material.
constexpr double kTouchingCells = 0.12;
constexpr double kAnchorStrength = 2.5;
/// A solid is a pane if this share of its surface faces along one axis.
constexpr float kPaneShare = 0.85F;
/// A face is on its rim if the cosine of its normal to that axis is below this.
constexpr float kRimCosine = 0.3F;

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

bool touchesSide(const Vec3& point, double slack, const PhysicalStage& stage) {
    const Box domain = stage.grid.bounds();
    for (int side = 0; side < 6; ++side)
        if (stage.scene.domain.boundaries[side] == Boundary::Hard &&
            (side % 2 == 0 ? point - domain.min() : Vec3(domain.max() - point))[side / 2] < slack)
            return true;
    return false;
}

bool touchesBody(const Vec3& point, double slack, const Body& fixed) {
    const Vec3 local = fixed.startingState().pose.toBody(point);
    if (fixed.bounds.exteriorDistance(local) > slack)
        return false;
    for (int axis = 0; axis < 3; ++axis)
        if (fixed.rays().blocks(local - slack * Vec3::Unit(axis), local + slack * Vec3::Unit(axis)))
            return true;
    return fixed.rays().encloses(local, fixed.surface.closedCount());
}

/// What is given a velocity or a spin is meant to move, whatever it touches.
Hold holdOf(const Object& object) {
    const bool isThrown = !object.velocity.isZero() || !object.angularVelocity.isZero();
    return object.hold == Hold::Automatic && isThrown ? Hold::None : object.hold;
}

/// Whether the object's Hold or anchors keep a point of its body still. `lowest` is the height of its foot.
bool isHeld(const Vec3& inBody, double slack, double lowest, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage) {
    const Object& object = body.object();
    const Vec3 point = body.startingState().pose.worldFromBody() * inBody;
    const Vec3 inShape = (inBody + body.centre).cwiseQuotient(object.scale);
    const auto holds = [&](const Anchor& box) {
        return ((inShape - box.position).cwiseAbs().array() <= 0.5001 * box.size.array()).all();
    };
    const auto touches = [&](const Body& other) {
        return !other.moves() && touchesBody(point, slack, other);
    };
    return std::ranges::any_of(object.anchors, holds) ||
           (object.hold == Hold::Base && point.z() < lowest + slack) ||
           (holdOf(object) == Hold::Automatic &&
            (touchesSide(point, slack, stage) || std::ranges::any_of(all, touches)));
}

/// Anchors each cell at the mean of those of its points, in the body's space, that `holds` accepts.
void anchorCells(cells::Assembly& assembly, const Body& body, const std::function<bool(const Vec3&)>& holds) {
    for (int i = 0; i < int(assembly.cells.size()); ++i) {
        const cells::Cell& cell = assembly.cells[i];
        cells::Polygon held = cell.hull;
        held.push_back(cell.centre);
        std::erase_if(held, [&](const Vec3& point) { return !holds(point - body.centre); });
        if (held.empty())
            continue;
        const Vec3 point = cells::middleOf(held);
        assembly.bonds.push_back(
            {.first = i,
             .point = point,
             .normal = point == cell.centre ? Vec3::UnitZ() : Vec3((point - cell.centre).normalized()),
             .area = cell.section(),
             .width = cell.thickness,
             .toughness = cells::toughnessOf(cell, body.object()),
             .strength = kAnchorStrength * body.object().strength});
    }
}

} // namespace

void anchor(cells::Assembly& assembly, const Body& body, const std::vector<Body>& all,
            const PhysicalStage& stage) {
    const TriangleMesh& mesh = body.surface.mesh;
    const Transform worldFromBody = body.startingState().pose.worldFromBody();
    const Eigen::Matrix3d axes = cells::principalAxes(mesh);
    const double slack = kTouchingCells * assembly.size;
    double lowest = std::numeric_limits<double>::infinity();
    Box extent;
    for (const Triangle& triangle : mesh.triangles) {
        for (const std::uint32_t corner : triangle) {
            lowest = std::min(lowest, (worldFromBody * mesh.vertices[corner]).z());
            extent.extend(axes.transpose() * mesh.vertices[corner]);
        }
    }
    const std::size_t unanchored = assembly.bonds.size();
    anchorCells(assembly, body,
                [&](const Vec3& point) { return isHeld(point, slack, lowest, body, all, stage); });
    const bool isLoosePane =
        assembly.bonds.size() == unanchored && extent.sizes().x() < (1 - kPaneShare) / 2 * extent.sizes().y();
    if (body.object().hold == Hold::Rim || (holdOf(body.object()) == Hold::Automatic && isLoosePane))
        anchorCells(assembly, body, [&](const Vec3& point) {
            const Vec3 along = axes.transpose() * point;
            return (along - extent.min()).cwiseMin(extent.max() - along).tail<2>().minCoeff() < slack;
        });
}

bool anchor(Elastic& solid, const Body& body, const std::vector<Body>& all, const PhysicalStage& stage) {
    const Object& object = body.object();
    const Transform worldFromBody = body.startingState().pose.worldFromBody();
    const double slack = kTouchingSpacings * solid.stuff.spacing;
    double lowest = std::numeric_limits<double>::infinity();
    for (const Node& node : solid.nodes)
        lowest = std::min(lowest, (worldFromBody * node.position()).z());
    for (Node& node : solid.nodes)
        node.held = isHeld(node.position(), slack, lowest, body, all, stage);
    // A pane that touches nothing is taken to have a frame that was not modelled.
    const bool loose = std::ranges::none_of(solid.nodes, &Node::held);
    if (object.hold == Hold::Rim ||
        (holdOf(object) == Hold::Automatic && loose && broadSide(solid).second > kPaneShare))
        holdRim(solid);
    return std::ranges::any_of(solid.nodes, &Node::held);
}

} // namespace brisance
