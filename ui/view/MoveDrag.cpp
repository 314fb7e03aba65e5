#include "ui/view/MoveDrag.h"

#include "render/viewport/Viewport.h"

namespace brisance {

MoveDrag::MoveDrag(const Ray& cursor, const Vec3& normal, const Vec3& through, const Vec3& freedom)
    : _plane(normal.normalized(), through), _grabbed(cursor.intersectionPoint(_plane)), _freedom(freedom) {}

MoveDrag MoveDrag::alongAxis(const OrbitCamera& camera, const Pixel& cursor, const Vec3& origin, int axis) {
    Vec3 facing = origin - camera.eye();
    facing[axis] = 0;
    return {camera.rayThrough(cursor), facing, origin, Vec3::Unit(axis)};
}

MoveDrag MoveDrag::freely(const OrbitCamera& camera, const Pixel& cursor, const Vec3& grabbed) {
    const Ray ray = camera.rayThrough(cursor);
    int fixed = 2;
    if (std::abs(ray.direction().z()) < 0.15)
        ray.direction().cwiseAbs().maxCoeff(&fixed);
    return {ray, Vec3::Unit(fixed), grabbed, Vec3::Ones() - Vec3::Unit(fixed)};
}

int MoveDrag::axisUnder(const OrbitCamera& camera, const Pixel& cursor, const Vec3& origin) {
    const Pixel root = camera.project(origin);
    int found = -1;
    double nearest = 8;
    for (int axis = 0; axis < 3; ++axis) {
        const Pixel arrow =
            camera.project(origin + Viewport::Gizmo::kPixels * camera.pixelSize(origin) * Vec3::Unit(axis)) -
            root;
        // An arrow that points at the eye cannot be dragged, and the root belongs to the shape.
        if (arrow.norm() < 15)
            continue;
        const double along = std::clamp((cursor - root).dot(arrow) / arrow.squaredNorm(), 16 / arrow.norm(),
                                        std::max(1.0, 16 / arrow.norm()));
        if (const double distance = (root + along * arrow - cursor).norm(); distance < nearest) {
            nearest = distance;
            found = axis;
        }
    }
    return found;
}

std::optional<Vec3> MoveDrag::moved(const Vec3& start, const Ray& cursor, double snap) const {
    const double reach = cursor.intersectionParameter(_plane);
    if (!(reach > 0 && reach < 50 * (_grabbed - cursor.origin()).norm()))
        return {};
    const Vec3 free = start + cursor.pointAt(reach) - _grabbed;
    return Vec3((_freedom.array() > 0).select((free / snap).array().round() / (1 / snap), start));
}

} // namespace brisance
