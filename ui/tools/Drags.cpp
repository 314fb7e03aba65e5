#include "ui/tools/Drags.h"

#include "ui/document/Transforms.h"
#include "ui/tools/MoveDrag.h"
#include "ui/view/Painting.h"
#include <QCoreApplication>

namespace brisance {

namespace {

using Readout = std::optional<QString>;

QString measured(double value, Dimension dimension) {
    return QString::fromStdString(formatQuantity(value + 0.0, dimension, 4));
}

Drag moving(const Grab& grab, const MoveDrag& drag) {
    return {QObject::tr("Move"), [=](Scene& scene, const Pixel& cursor, bool snapping) -> Readout {
                const Vec3 start = positionOf(scene, grab.items.back(), grab.time);
                const auto end =
                    drag.moved(start, grab.camera.rayThrough(cursor), grab.gridStep / (snapping ? 2 : 100));
                if (!end)
                    return {};
                for (const Item item : grab.items)
                    moveBy(scene, item, *end - start, grab.time);
                return measured(end->x(), Dimension::Length) + "   " + measured(end->y(), Dimension::Length) +
                       "   " + measured(end->z(), Dimension::Length);
            }};
}

/// Around a ring that is seen open, the cursor's angle counts. Along one seen from the side, its travel.
Drag turning(const Grab& grab, const Handle& ring) {
    const OrbitCamera& camera = grab.camera;
    const Vec3 normal = Vec3::Unit(ring.axis);
    const Vec3 towardEye = (camera.eye() - ring.origin).normalized();
    const auto angleAt = [=](const Pixel& cursor) {
        if (std::abs(towardEye.dot(normal)) < 0.4) {
            const Vec3 tangent = normal.cross(towardEye).normalized();
            return 0.75 * cursor.dot(Pixel(tangent.dot(camera.right()), -tangent.dot(camera.up())));
        }
        const Vec3 arm =
            camera.rayThrough(cursor).intersectionPoint(Eigen::Hyperplane<double, 3>(normal, ring.origin)) -
            ring.origin;
        return std::atan2(arm[(ring.axis + 2) % 3], arm[(ring.axis + 1) % 3]) / kRadiansPerDegree;
    };
    return {QObject::tr("Rotate"),
            [=, last = angleAt(grab.cursor), total = 0.0](Scene& scene, const Pixel& cursor,
                                                          bool snapping) mutable -> Readout {
                const double angle = angleAt(cursor);
                if (!std::isfinite(angle))
                    return {};
                total += std::remainder(angle - std::exchange(last, angle), 360);
                const double degrees = roundedTo(total, snapping ? 15 : 0.1);
                for (const Item item : grab.items)
                    turnBy(scene, item, grab.pivot, ring.axis, degrees, grab.time);
                return measured(degrees, Dimension::Angle);
            }};
}

Drag scaling(const Grab& grab, const Handle& handle) {
    const Pixel root = grab.camera.project(handle.origin);
    const Pixel shaft = pixelOf(handle.line.back()) - root;
    const bool even = handle.kind == Handle::Kind::Core;
    return {QObject::tr("Scale"), [=](Scene& scene, const Pixel& cursor, bool snapping) -> Readout {
                const double step = snapping ? 0.1 : 0.01;
                const double wanted = even ? std::exp((cursor - grab.cursor).dot(Pixel(1, -1)) / 150)
                                           : (cursor - root).dot(shaft) / (grab.cursor - root).dot(shaft);
                const double factor = std::max(step, roundedTo(wanted, step));
                Vec3 factors = Vec3::Constant(even ? factor : 1);
                factors[handle.axis] = factor;
                for (const Item item : grab.items)
                    scaleBy(scene, item, grab.pivot, factors, grab.time);
                return "× " + measured(factor, Dimension::None);
            }};
}

Drag resizing(const Grab& grab, const Handle& face) {
    const MoveDrag drag = MoveDrag::alongAxis(grab.camera, grab.cursor, face.origin, face.axis);
    return {QObject::tr("Resize Domain"), [=](Scene& scene, const Pixel& cursor, bool snapping) -> Readout {
                const auto end = drag.moved(face.origin, grab.camera.rayThrough(cursor),
                                            grab.gridStep / (snapping ? 1 : 10));
                if (!end)
                    return {};
                const Domain& domain = scene.domain;
                const int axis = face.axis;
                Vec3 corner = face.high ? domain.max : domain.min;
                corner[axis] = face.high ? std::max((*end)[axis], domain.min[axis] + domain.voxel)
                                         : std::min((*end)[axis], domain.max[axis] - domain.voxel);
                groupOf(GroupId::Domain).find(face.high ? "max" : "min")->set(scene, {}, corner);
                return measured(domain.max[axis] - domain.min[axis], Dimension::Length);
            }};
}

} // namespace

Drag dragByHandle(const Grab& grab, const Handle& handle) {
    switch (handle.kind) {
    case Handle::Kind::Arrow:
        return moving(grab, MoveDrag::alongAxis(grab.camera, grab.cursor, handle.origin, handle.axis));
    case Handle::Kind::Pad:
        return moving(grab, MoveDrag::across(grab.camera, grab.cursor, handle.origin, handle.axis));
    case Handle::Kind::Ring:
        return turning(grab, handle);
    case Handle::Kind::Face:
        return resizing(grab, handle);
    default:
        return scaling(grab, handle);
    }
}

Drag dragFreely(const Grab& grab, const Vec3& point) {
    return moving(grab, MoveDrag::freely(grab.camera, grab.cursor, point));
}

} // namespace brisance
