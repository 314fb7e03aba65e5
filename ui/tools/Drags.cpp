#include "ui/tools/Drags.h"

#include "ui/document/Transforms.h"
#include "ui/tools/MoveDrag.h"
#include "ui/view/Painting.h"
#include <QCoreApplication>

namespace brisance {

namespace {

// Steps with snapping on, and off. Even then values are rounded, so that the inspector shows short numbers.
constexpr double kSnapDegrees = 15;
constexpr double kFineDegrees = 0.1;
constexpr double kSnapScale = 0.1;
constexpr double kFineScale = 0.01;

/// Seen more edge-on than this, the angle about a ring's centre jumps as the cursor passes it.
constexpr double kMinRingCosine = 0.4;
/// About what the cursor's angle gives at the ring's radius.
constexpr double kDegreesPerPixel = 0.75;
/// Uniform scaling grows by a factor of e in this many, so that it doubles in about the gizmo's length.
constexpr double kScalePixels = 150;

using Readout = std::optional<QString>;

QString formatReadout(double value, Dimension dimension) {
    return QString::fromStdString(formatQuantity(value + 0.0, dimension, 4));
}

Drag moveDrag(const DragStart& grab, const MoveDrag& drag) {
    return {QObject::tr("Move"), [=](Scene& scene, const Pixel& cursor, bool snapping) -> Readout {
                const Vec3 start = positionOf(scene, grab.items.back(), grab.time);
                const auto end =
                    drag.moved(start, grab.camera.rayThrough(cursor), grab.gridStep / (snapping ? 2 : 100));
                if (!end)
                    return {};
                for (const Item item : grab.items)
                    moveBy(scene, item, *end - start, grab.time);
                return formatReadout(end->x(), Dimension::Length) + "   " +
                       formatReadout(end->y(), Dimension::Length) + "   " +
                       formatReadout(end->z(), Dimension::Length);
            }};
}

/// The rotation follows the cursor's angle about the ring, or its distance along one that is seen edge-on.
Drag rotateDrag(const DragStart& grab, const Handle& ring) {
    const OrbitCamera& camera = grab.camera;
    const Vec3 normal = Vec3::Unit(ring.axis);
    const Vec3 towardEye = (camera.eye() - ring.origin).normalized();
    const auto angleAt = [=](const Pixel& cursor) {
        if (std::abs(towardEye.dot(normal)) < kMinRingCosine) {
            const Vec3 tangent = normal.cross(towardEye).normalized();
            return kDegreesPerPixel *
                   cursor.dot(Pixel(tangent.dot(camera.right()), -tangent.dot(camera.up())));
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
                const double degrees = roundedTo(total, snapping ? kSnapDegrees : kFineDegrees);
                for (const Item item : grab.items)
                    turnBy(scene, item, grab.pivot, ring.axis, degrees, grab.time);
                return formatReadout(degrees, Dimension::Angle);
            }};
}

Drag scaleDrag(const DragStart& grab, const Handle& handle) {
    const Pixel root = grab.camera.project(handle.origin);
    const Pixel shaft = pixelOf(handle.line.back()) - root;
    const bool uniform = handle.kind == Handle::Kind::UniformScale;
    return {QObject::tr("Scale"), [=](Scene& scene, const Pixel& cursor, bool snapping) -> Readout {
                const double step = snapping ? kSnapScale : kFineScale;
                const double wanted = uniform
                                          ? std::exp((cursor - grab.cursor).dot(Pixel(1, -1)) / kScalePixels)
                                          : (cursor - root).dot(shaft) / (grab.cursor - root).dot(shaft);
                const double factor = std::max(step, roundedTo(wanted, step));
                Vec3 factors = Vec3::Constant(uniform ? factor : 1);
                factors[handle.axis] = factor;
                for (const Item item : grab.items)
                    scaleBy(scene, item, grab.pivot, factors, grab.time);
                return "× " + formatReadout(factor, Dimension::None);
            }};
}

Drag resizeDrag(const DragStart& grab, const Handle& face) {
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
                return formatReadout(domain.max[axis] - domain.min[axis], Dimension::Length);
            }};
}

} // namespace

Drag dragByHandle(const DragStart& grab, const Handle& handle) {
    switch (handle.kind) {
    case Handle::Kind::Arrow:
        return moveDrag(grab, MoveDrag::alongAxis(grab.camera, grab.cursor, handle.origin, handle.axis));
    case Handle::Kind::Plane:
        return moveDrag(grab, MoveDrag::across(grab.camera, grab.cursor, handle.origin, handle.axis));
    case Handle::Kind::Ring:
        return rotateDrag(grab, handle);
    case Handle::Kind::Face:
        return resizeDrag(grab, handle);
    default:
        return scaleDrag(grab, handle);
    }
}

Drag dragFreely(const DragStart& grab, const Vec3& point) {
    return moveDrag(grab, MoveDrag::freely(grab.camera, grab.cursor, point));
}

} // namespace brisance
