#pragma once // Internal: see app/api.

#include "core/support/Released.h"
#include "render/camera/OrbitCamera.h"
#include "ui/view/ViewOptions.h"
#include <QPolygonF>

class QPainter;

namespace brisance {

/// A part of a gizmo that can be dragged. It keeps its size on the screen.
struct Handle {
    enum class Kind {
        Arrow,        ///< Moves along the axis.
        Plane,        ///< Moves across it.
        Ring,         ///< Turns about it.
        AxisScale,    ///< Scales along it.
        UniformScale, ///< Scales along all three.
        Face,         ///< Moves a side of the domain.

        Pad BRISANCE_RELEASED = Plane,
        Knob BRISANCE_RELEASED = AxisScale,
        Core BRISANCE_RELEASED = UniformScale,
    };

    Kind kind = Kind::Arrow;
    int axis = 0;
    Vec3 origin{0, 0, 0};
    QPolygonF line;    ///< In the view; a single point for UniformScale or Face.
    bool high = false; ///< Which of the axis's two faces.
};

/// Scaling is along `ownAxes`; without them there is only uniform scaling.
std::vector<Handle> gizmoHandles(Tool tool, const OrbitCamera& camera, const Vec3& origin,
                                 const std::optional<Quaternion>& ownAxes);
std::vector<Handle> faceHandles(const OrbitCamera& camera, const Box& domain);

/// The index of the handle under the cursor, or −1 if there is none.
int handleUnder(const std::vector<Handle>& handles, const QPointF& cursor);
void paintHandle(QPainter& painter, const Handle& handle, bool hovered);

} // namespace brisance
