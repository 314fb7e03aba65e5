#include "ui/tools/Gizmo.h"

#include "ui/common/Theme.h"
#include "ui/view/Painting.h"

namespace brisance {

namespace {

/// The length of an arrow on the screen. The shapes below are in this unit.
constexpr double kGizmoPixels = 85;
constexpr double kShaftStart = 0.22; ///< The middle stays free, so that the item itself can be dragged.
constexpr double kPlaneInner = 0.34;
constexpr double kPlaneOuter = 0.5;
constexpr double kRingRadius = 0.9;
constexpr int kHalfRingSegments = 24;

// A handle that is seen end-on or edge-on would turn a pixel into metres, so it is left out.
constexpr double kMinShaftSine = 0.2;
constexpr double kMinPlaneCosine = 0.3;
constexpr double kMaxFaceCosine = 0.99;
/// A ring that faces the eye more than this has no far half to hide.
constexpr double kWholeRingCosine = 0.9;

// Picking, in pixels.
constexpr double kPickRadius = 7;
constexpr double kPointHandleRadius = 6; ///< As it is drawn.
constexpr double kPlanePickPenalty = 4;  ///< Outside a plane's square, the arrows beside it win.

class GizmoBuilder {
public:
    GizmoBuilder(const OrbitCamera& camera, const Vec3& origin)
        : _camera(camera), _origin(origin), _size(kGizmoPixels * camera.pixelSize(origin)),
          _towardEye((camera.eye() - origin).normalized()) {}

    void addShaft(Handle::Kind kind, int axis, const Vec3& direction) {
        if (direction.cross(_towardEye).norm() > kMinShaftSine)
            add(kind, axis, {at(kShaftStart * direction), at(direction)});
    }

    void addPlane(int axis) {
        const Vec3 u = Vec3::Unit((axis + 1) % 3);
        const Vec3 v = Vec3::Unit((axis + 2) % 3);
        if (std::abs(_towardEye[axis]) > kMinPlaneCosine)
            add(Handle::Kind::Plane, axis,
                {at(kPlaneInner * (u + v)), at(kPlaneOuter * u + kPlaneInner * v), at(kPlaneOuter * (u + v)),
                 at(kPlaneInner * u + kPlaneOuter * v), at(kPlaneInner * (u + v))});
    }

    /// Only its near half, unless it faces the eye.
    void addRing(int axis) {
        const Vec3 normal = Vec3::Unit(axis);
        const bool whole = std::abs(_towardEye[axis]) > kWholeRingCosine;
        const Vec3 u =
            whole ? normal.unitOrthogonal() : (_towardEye - _towardEye[axis] * normal).normalized();
        QPolygonF line;
        for (int step = -kHalfRingSegments; step <= kHalfRingSegments; ++step) {
            const double angle = double(step) / kHalfRingSegments * (whole ? kPi : 0.55 * kPi);
            line << at(kRingRadius * (std::cos(angle) * u + std::sin(angle) * normal.cross(u)));
        }
        add(Handle::Kind::Ring, axis, line);
    }

    void addUniformScale() { add(Handle::Kind::UniformScale, 0, {at(Vec3::Zero())}); }
    std::vector<Handle> take() { return std::move(_handles); }

private:
    QPointF at(const Vec3& offset) const { return pointOf(_camera.project(_origin + _size * offset)); }
    void add(Handle::Kind kind, int axis, const QPolygonF& line) {
        _handles.push_back({kind, axis, _origin, line});
    }

    const OrbitCamera& _camera;
    Vec3 _origin;
    double _size;
    Vec3 _towardEye;
    std::vector<Handle> _handles;
};

} // namespace

std::vector<Handle> gizmoHandles(Tool tool, const OrbitCamera& camera, const Vec3& origin,
                                 const std::optional<Quaternion>& ownAxes) {
    if (!camera.faces(origin))
        return {};
    GizmoBuilder gizmo(camera, origin);
    for (int axis = 0; axis < 3; ++axis) {
        if (tool == Tool::Move) {
            gizmo.addPlane(axis);
            gizmo.addShaft(Handle::Kind::Arrow, axis, Vec3::Unit(axis));
        } else if (tool == Tool::Rotate) {
            gizmo.addRing(axis);
        } else if (tool == Tool::Scale && ownAxes) {
            gizmo.addShaft(Handle::Kind::AxisScale, axis, *ownAxes * Vec3::Unit(axis));
        }
    }
    if (tool == Tool::Scale)
        gizmo.addUniformScale();
    return gizmo.take();
}

std::vector<Handle> faceHandles(const OrbitCamera& camera, const Box& domain) {
    std::vector<Handle> handles;
    for (int side = 0; side < 6; ++side) {
        const int axis = side / 2;
        const bool high = side % 2 == 1;
        Vec3 middle = domain.center();
        middle[axis] = (high ? domain.max() : domain.min())[axis];
        if (camera.faces(middle) && std::abs((middle - camera.eye()).normalized()[axis]) < kMaxFaceCosine)
            handles.push_back({Handle::Kind::Face, axis, middle, {pointOf(camera.project(middle))}, high});
    }
    return handles;
}

int handleUnder(const std::vector<Handle>& handles, const QPointF& cursor) {
    int found = -1;
    double nearest = kPickRadius;
    for (int i = 0; i < int(handles.size()); ++i) {
        const QPolygonF& line = handles[i].line;
        double distance = QLineF(line.front(), cursor).length() - (line.size() == 1 ? kPointHandleRadius : 0);
        for (int corner = 1; corner < line.size(); ++corner)
            distance = std::min(distance, distanceToLine(cursor, {line[corner - 1], line[corner]}));
        if (handles[i].kind == Handle::Kind::Plane)
            distance = line.containsPoint(cursor, Qt::OddEvenFill) ? 0 : distance + kPlanePickPenalty;
        if (distance < nearest) {
            nearest = distance;
            found = i;
        }
    }
    return found;
}

void paintHandle(QPainter& painter, const Handle& handle, bool hovered) {
    using enum Handle::Kind;
    const QColor colour = hovered                       ? QColor(255, 242, 150)
                          : handle.kind == UniformScale ? kTextColour
                                                        : kAxisColours[handle.axis];
    const QPen rim(QColor(15, 16, 20, 150), 1);
    const QPointF tip = handle.line.back();
    if (handle.kind == Plane) {
        painter.setPen(QPen(colour, 1.2));
        painter.setBrush(QColor(colour.red(), colour.green(), colour.blue(), 110));
        return painter.drawPolygon(handle.line);
    }
    for (const QPen& pen : {QPen(rim.color(), 4.4), QPen(colour, 2.4)}) {
        painter.setPen(pen);
        painter.drawPolyline(handle.line);
    }
    painter.setPen(rim);
    painter.setBrush(colour);
    if (handle.kind == Arrow) {
        const Pixel ahead = pixelOf(tip - handle.line.front()).normalized();
        const QPointF aside(-5.5 * ahead.y(), 5.5 * ahead.x());
        const QPointF base = tip - pointOf(10 * ahead);
        painter.drawPolygon(QPolygonF{tip + pointOf(6 * ahead), base + aside, base - aside});
    } else if (handle.kind == Face) {
        painter.drawEllipse(tip, 7, 7);
    } else if (handle.kind != Ring) {
        painter.drawRoundedRect(QRectF(tip - QPointF(6, 6), QSizeF(12, 12)), 2, 2);
    }
}

} // namespace brisance
