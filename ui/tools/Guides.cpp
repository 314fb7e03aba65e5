#include "ui/tools/Guides.h"

#include "core/geometry/VoxelGrid.h"
#include "core/stage/Arc.h"
#include "render/contents/Arrangement.h"
#include "ui/common/Theme.h"
#include "ui/view/Painting.h"

namespace brisance {

namespace {

void paintFieldOfView(QPainter& painter, const OrbitCamera& camera, const OrbitCamera& seen) {
    QPolygonF corners;
    for (const Pixel& corner : {Pixel(0, 0), Pixel(1, 0), Pixel(1, 1), Pixel(0, 1)})
        if (const Vec3 end = seen.rayThrough(corner.cwiseProduct(seen.size)).pointAt(0.2 * seen.distance);
            camera.faces(end))
            corners << pointOf(camera.project(end));
    if (corners.size() < 4 || !camera.faces(seen.eye()))
        return;
    painter.drawPolygon(corners);
    for (const QPointF& corner : corners)
        painter.drawLine(pointOf(camera.project(seen.eye())), corner);
}

void paintBoxes(QPainter& painter, const OrbitCamera& camera, const Object& object) {
    const auto paint = [&](const auto& box, const QColor& colour) {
        painter.setPen(QPen(colour, 1.5, Qt::DashLine));
        painter.drawLines(projectEdges(camera, {box.position - box.size / 2, box.position + box.size / 2},
                                       object.worldFromShape()));
    };
    for (const Anchor& anchor : object.anchors)
        paint(anchor, QColor(120, 200, 255));
    for (const Region& region : object.regions)
        paint(region, region.strength < 1 ? kAxisColours[0] : kApprovedColour);
}

void paintArc(QPainter& painter, const OrbitCamera& camera, const Vec3& start, const Direction& direction,
              double gravity) {
    if (!direction.isAimed())
        return;
    constexpr int stretches = 32;
    const Arc arc(start, direction, gravity);
    std::vector<Vec3> path;
    std::vector<Vec3> ring;
    for (int i = 0; i <= stretches; ++i) {
        const double share = double(i) / stretches;
        path.push_back(arc.at(share));
        ring.emplace_back(direction.aim +
                          kMarkRadius * Vec3(std::cos(2 * kPi * share), std::sin(2 * kPi * share), 0));
    }
    painter.setPen(QPen(kSelectionColour, 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLines(projectLine(camera, path) + projectLine(camera, ring));
}

} // namespace

void paintArcs(QPainter& painter, const OrbitCamera& camera, const Scene& scene, ModelLibrary& library,
               int object) {
    const SplitObjects split = splitAsLoaded(scene, library);
    for (std::size_t i = 0; i < split.objects.size(); ++i) {
        const Object& staged = split.objects[i];
        const auto model = split.owners[i] == object ? library.peek(staged.shape) : nullptr;
        if (!model || staged.motion == Motion::Fixed || staged.motion == Motion::Keyframed)
            continue;
        paintArc(painter, camera, staged.worldFromShape() * model->bounds.center(), staged.direction,
                 scene.air.gravity);
        for (const DirectedPiece& piece : staged.pieces)
            paintArc(painter, camera, staged.worldFromShape() * piece.position, piece.direction,
                     scene.air.gravity);
    }
}

void paintGuides(QPainter& painter, const OrbitCamera& camera, const Scene& scene, Item item) {
    painter.setPen(QPen(kSelectionColour, 1.5));
    if (item.group == GroupId::Domain)
        painter.drawLines(projectEdges(camera, VoxelGrid::of(scene.domain).bounds()));
    else if (item.group == GroupId::Cameras)
        paintFieldOfView(
            painter, camera,
            OrbitCamera::through(scene.cameras[item.index], Pixel(scene.render.width, scene.render.height)));
    else if (item.group == GroupId::Objects && scene.objects[item.index].motion == Motion::Breakable)
        paintBoxes(painter, camera, scene.objects[item.index]);
}

} // namespace brisance
