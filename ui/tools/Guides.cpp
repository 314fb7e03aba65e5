#include "ui/tools/Guides.h"

#include "core/geometry/VoxelGrid.h"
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

void paintAnchors(QPainter& painter, const OrbitCamera& camera, const Object& object) {
    painter.setPen(QPen(QColor(120, 200, 255), 1.5, Qt::DashLine));
    for (const Anchor& anchor : object.anchors)
        painter.drawLines(projectEdges(camera,
                                       {anchor.position - anchor.size / 2, anchor.position + anchor.size / 2},
                                       object.worldFromShape()));
}

} // namespace

void paintGuides(QPainter& painter, const OrbitCamera& camera, const Scene& scene, Item item) {
    painter.setPen(QPen(kSelectionColour, 1.5));
    if (item.group == GroupId::Domain)
        painter.drawLines(projectEdges(camera, VoxelGrid::of(scene.domain).bounds()));
    else if (item.group == GroupId::Cameras)
        paintFieldOfView(
            painter, camera,
            OrbitCamera::through(scene.cameras[item.index], Pixel(scene.render.width, scene.render.height)));
    else if (item.group == GroupId::Objects && scene.objects[item.index].motion == Motion::Breakable)
        paintAnchors(painter, camera, scene.objects[item.index]);
}

} // namespace brisance
