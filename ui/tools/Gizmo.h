#pragma once

#include "render/OrbitCamera.h"
#include "ui/view/ViewOptions.h"
#include <QPolygonF>

class QPainter;

namespace brisance {

/// A part of a gizmo that can be dragged. It keeps its size on the screen.
struct Handle {
    enum class Kind {
        Arrow, ///< Moves along the axis.
        Pad,   ///< Moves across it.
        Ring,  ///< Turns about it.
        Knob,  ///< Scales along it.
        Core,  ///< Scales evenly.
        Face,  ///< Moves a side of the domain.
    };

    Kind kind = Kind::Arrow;
    int axis = 0;
    Vec3 origin{0, 0, 0};
    QPolygonF line;    ///< In the view; a single point for a core or a face.
    bool high = false; ///< Which of the axis's two faces.
};

/// Scaling is along `ownAxes`, and with none only even.
std::vector<Handle> gizmoHandles(Tool tool, const OrbitCamera& camera, const Vec3& origin,
                                 const std::optional<Quaternion>& ownAxes);
std::vector<Handle> faceHandles(const OrbitCamera& camera, const Box& domain);

/// Its place in the list, or −1.
int handleUnder(const std::vector<Handle>& handles, const QPointF& cursor);
void paintHandle(QPainter& painter, const Handle& handle, bool hot);

} // namespace brisance
