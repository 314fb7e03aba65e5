#include "ui/tools/ForceGuides.h"

#include "core/forces/ForceField.h"
#include "ui/view/Painting.h"

#include <QPainter>

namespace brisance {
namespace {

constexpr QColor kForceColour{111, 211, 255};
constexpr QColor kFeedColour{255, 150, 70};
/// Along each side of the shape's box.
constexpr int kSignsAlong = 4;
/// A heavier mesh is outlined by its box.
constexpr std::size_t kMostOutlinedTriangles = 20000;

/// Where the three planes through its middle cut it.
QList<QLineF> outlineOf(const Force& force, const Model& model, const Transform& worldFromShape,
                        const OrbitCamera& camera) {
    const TriangleMesh& mesh = model.surface.mesh;
    if (force.shape.type == ShapeType::Cuboid || mesh.triangles.size() > kMostOutlinedTriangles)
        return projectEdges(camera, model.bounds, worldFromShape);
    QList<QLineF> lines;
    // Off the vertices of a symmetric shape.
    const Vec3 middle = model.bounds.center() + 1e-4 * model.bounds.sizes();
    for (const Triangle& triangle : mesh.triangles) {
        for (int axis = 0; axis < 3; ++axis) {
            std::vector<Vec3> cuts;
            for (int i = 0; i < 3; ++i) {
                const Vec3& a = mesh.vertices[triangle[i]];
                const Vec3& b = mesh.vertices[triangle[(i + 1) % 3]];
                if ((a[axis] < middle[axis]) != (b[axis] < middle[axis]))
                    cuts.emplace_back(worldFromShape *
                                      Vec3(a + (middle[axis] - a[axis]) / (b[axis] - a[axis]) * (b - a)));
            }
            lines << projectLine(camera, cuts);
        }
    }
    return lines;
}

void paintArrow(QPainter& painter, const OrbitCamera& camera, const Vec3& from, const Vec3& to) {
    for (const QLineF& shaft : projectLine(camera, {from, to})) {
        painter.drawLine(shaft);
        for (const double turn : {-25.0, 25.0})
            painter.drawLine(QLineF::fromPolar(std::min(7.0, shaft.length() / 2), shaft.angle() + 180 + turn)
                                 .translated(shaft.p2()));
    }
}

/// An arrow for a push. Where there is none: a plus for feed, a minus for fade, and a ring for drag.
void paintSigns(QPainter& painter, const OrbitCamera& camera, const ForceField& field, const Model& model,
                const Transform& worldFromShape, double ground) {
    const Force& force = field.force();
    const double margin = force.type == ForceType::Contain ? 1.25 : 1;
    std::vector<std::pair<Vec3, Pull<float>>> pulls;
    const auto goalOf = [](const Pull<float>& pull) {
        return Vec3(pull.goal[0], pull.goal[1], pull.goal[2]);
    };
    double strongest = 0;
    forEachIndex(Vec3i::Zero(), Vec3i::Constant(kSignsAlong - 1), [&](const Vec3i& node) {
        const Vec3 share = margin * ((node.cast<double>().array() + 0.5) / kSignsAlong - 0.5);
        const Vec3 point =
            worldFromShape * Vec3(model.bounds.center() + share.cwiseProduct(model.bounds.sizes()));
        if (point.z() >= ground)
            strongest = std::max(strongest, goalOf(pulls.emplace_back(point, field.at(point)).second).norm());
    });
    const double length = 0.6 * transformed(model.bounds, worldFromShape).sizes().minCoeff() / kSignsAlong;
    for (const auto& [point, pull] : pulls) {
        if (strongest > 0) {
            const Vec3 half = length / (2 * strongest) * goalOf(pull);
            paintArrow(painter, camera, point - half, point + half);
        } else if (pull.drag > 0 && camera.faces(point)) {
            const QPointF at = pointOf(camera.project(point));
            if (force.pushes())
                painter.drawEllipse(at, 4, 4);
            else
                painter.drawLine(at - QPointF(5, 0), at + QPointF(5, 0));
            if (force.type == ForceType::Feed)
                painter.drawLine(at - QPointF(0, 5), at + QPointF(0, 5));
        }
    }
}

} // namespace

const DepthField& ForceGuides::depthsOf(const std::shared_ptr<const Model>& model) {
    if (_depths.size() > kMaxForces)
        _depths.clear();
    return _depths.try_emplace(model, *model).first->second;
}

void ForceGuides::paint(QPainter& painter, const OrbitCamera& camera, const ViewContents& contents) {
    Workspace& workspace = contents.workspace();
    const Scene& scene = workspace.document.shown();
    const double time = workspace.playhead.time();
    for (const ShownShape& marker : contents.shapes()) {
        if (marker.item.group != GroupId::Forces || !exists(scene, marker.item))
            continue;
        const Force& force = scene.forces[marker.item.index];
        const auto model = workspace.stages.library().peek(filledShape(force));
        if (!model || model->surface.shells.empty())
            continue;
        const Transform worldFromShape = Eigen::Translation3d(marker.worldFromShape.translation()) *
                                         Quaternion(marker.worldFromShape.rotation()) *
                                         Eigen::Scaling(force.scale);
        const bool isSelected = workspace.document.isSelected(marker.item);
        QColor colour = force.type == ForceType::Feed ? kFeedColour : kForceColour;
        colour.setAlpha(isSelected ? 230 : 90);
        const bool acts = force.enabled && time >= force.from && time < force.until;
        painter.setPen(QPen(colour, isSelected ? 1.5 : 1, acts ? Qt::SolidLine : Qt::DashLine));
        painter.drawLines(outlineOf(force, *model, worldFromShape, camera));
        if (!isSelected)
            continue;
        const ForceField field(force, depthsOf(model), worldFromShape, scene,
                               workspace.stages.facts().effectSize, time);
        painter.setPen(QPen(colour, 1.5));
        paintSigns(painter, camera, field, *model, worldFromShape,
                   scene.domain.hasGround() ? scene.domain.min.z() : -INFINITY);
        painter.setPen(QPen(colour, 3, Qt::SolidLine, Qt::RoundCap));
        painter.drawLines(projectLine(camera, field.curve()));
    }
}

} // namespace brisance
