#include "ui/view/Painting.h"

#include "core/support/Text.h"
#include "ui/common/Theme.h"

namespace brisance {

void paintCard(QPainter& painter, const QRectF& area) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(20, 21, 25, 205));
    painter.drawRoundedRect(area, 5, 5);
}

void paintTag(QPainter& painter, const QRect& view, const QPointF& anchor, const QString& text,
              const QColor& colour) {
    const int flags = Qt::AlignCenter | Qt::TextWordWrap;
    QRectF card =
        painter.fontMetrics().boundingRect(view.adjusted(30, 0, -30, 0), flags, text).adjusted(-8, -4, 8, 4);
    card.moveTo(std::max(0.0, std::min(anchor.x() - card.width() / 2, view.width() - card.width())),
                std::max(0.0, std::min(anchor.y(), view.height() - card.height())));
    paintCard(painter, card);
    painter.setPen(colour);
    painter.drawText(card, flags, text);
}

void paintLegend(QPainter& painter, const QRect& view, const ColourScale& scale) {
    const int line = painter.fontMetrics().height();
    const double cardWidth = painter.fontMetrics().horizontalAdvance("Temperature") + 24;
    const double barHeight = std::clamp(view.height() / 4, 90, 200);
    const QRectF card(view.width() - cardWidth - 12, view.height() - barHeight - 3 * line - 36, cardWidth,
                      barHeight + 3 * line + 24);
    paintCard(painter, card);
    painter.setPen(kTextColour);
    painter.drawText(card.adjusted(12, 8, 0, 0), QString::fromStdString(quantityName(scale.quantity)));
    painter.setPen(kDimTextColour);
    painter.drawText(card.adjusted(12, 8 + line, 0, 0), QString::fromStdString(quantityUnit(scale.quantity)));

    // Values below still air take the bottom quarter of the bar.
    const QRectF bar(card.left() + 12, card.top() + 2.5 * line + 12, 14, barHeight);
    const double zero = scale.low < scale.still ? 0.25 : 0;
    const auto heightOf = [&](float place) { return zero + place * (place < 0 ? zero : 1 - zero); };
    QLinearGradient gradient(bar.bottomLeft(), bar.topLeft());
    for (int step = zero > 0 ? -24 : 0; step <= 24; ++step) {
        const Rgb colour = scale.colourAt(float(step) / 24);
        gradient.setColorAt(heightOf(float(step) / 24), QColor(colour[0], colour[1], colour[2]));
    }
    painter.setPen(QColor(80, 84, 94));
    painter.setBrush(gradient);
    painter.drawRect(bar);
    painter.setPen(kTextColour);
    for (const float place : {-1.0F, 0.0F, std::sqrt(0.1F), std::sqrt(0.4F), 1.0F}) {
        if (place < 0 && zero == 0)
            continue;
        const double y = bar.bottom() - heightOf(place) * bar.height();
        painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 4, y));
        painter.drawText(QRectF(bar.right() + 8, y - line, 90, 2 * line), Qt::AlignVCenter,
                         formatOnScale(scale, scale.valueAt(place)));
    }
}

QString formatOnScale(const ColourScale& scale, float value) {
    const double relativeSize = std::abs(value) / (scale.high - scale.still);
    const int digits = std::max(3 + int(std::log10(std::max(1.0, relativeSize))),
                                int(std::log10(std::max(1.0F, value))) + 1);
    return QString::fromStdString(formatNumber(value, digits));
}

QList<QLineF> projectEdges(const OrbitCamera& camera, const Box& box, const Transform& worldFromBox) {
    QList<QLineF> edges;
    forEachEdge(box, [&](const Vec3& a, const Vec3& b) {
        edges << projectLine(camera, {worldFromBox * a, worldFromBox * b});
    });
    return edges;
}

QList<QLineF> projectLine(const OrbitCamera& camera, const std::vector<Vec3>& points) {
    QList<QLineF> lines;
    for (std::size_t i = 1; i < points.size(); ++i)
        if (camera.faces(points[i - 1]) && camera.faces(points[i]))
            lines << QLineF(pointOf(camera.project(points[i - 1])), pointOf(camera.project(points[i])));
    return lines;
}

double distanceToLine(const QPointF& point, const QLineF& line) {
    const Pixel along = pixelOf(line.p2() - line.p1());
    const Pixel offset = pixelOf(point - line.p1());
    return (offset - std::clamp(offset.dot(along) / std::max(along.squaredNorm(), 1e-9), 0.0, 1.0) * along)
        .norm();
}

} // namespace brisance
