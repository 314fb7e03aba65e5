#include "core/solids/cells/method/CellAnchors.h"

#include "core/solids/breaking/Holding.h"
#include "core/solids/cells/Assembling.h"
#include "core/solids/cells/Patterns.h"

namespace brisance {
namespace {

/// A cell touches whatever is within this share of its size, and is held there this many times as strongly as
/// its material.
constexpr double kTouchingCells = 0.12;
constexpr double kAnchorStrength = 2.5;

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
             .strength = kAnchorStrength * body.object().strength * body.object().strengthAt(point)});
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
    if (isHeldByRim(body.object(), isLoosePane))
        anchorCells(assembly, body, [&](const Vec3& point) {
            const Vec3 along = axes.transpose() * point;
            return (along - extent.min()).cwiseMin(extent.max() - along).tail<2>().minCoeff() < slack;
        });
}

} // namespace brisance
