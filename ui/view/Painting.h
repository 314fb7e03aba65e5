#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"
#include "render/contents/ColourScale.h"
#include <QPainter>

namespace brisance {

// What the layers over a viewport share.

inline QPointF pointOf(const Pixel& pixel) {
    return {pixel.x(), pixel.y()};
}
inline Pixel pixelOf(const QPointF& point) {
    return {point.x(), point.y()};
}

/// A dark backing, on which anything reads over the scene.
void paintCard(QPainter& painter, const QRectF& area);
/// Text on a card, which is kept within `view`. `anchor` is the card's middle at the top.
void paintTag(QPainter& painter, const QRect& view, const QPointF& anchor, const QString& text,
              const QColor& colour);
/// In the view's bottom right corner.
void paintLegend(QPainter& painter, const QRect& view, const ColourScale& scale);
/// With enough digits to tell it from still air.
QString formatOnScale(const ColourScale& scale, float value);

/// The edges of the box that lie ahead of the eye, as the view shows them.
QList<QLineF> projectEdges(const OrbitCamera& camera, const Box& box,
                           const Transform& worldFromBox = Transform::Identity());
/// The same for a line through the points.
QList<QLineF> projectLine(const OrbitCamera& camera, const std::vector<Vec3>& points);

double distanceToLine(const QPointF& point, const QLineF& line);

} // namespace brisance
