#include "ui/view/ViewportOverlay.h"

#include "core/support/Text.h"
#include "ui/window/Theme.h"

#include <QPainter>

namespace brisance {
namespace {

void paintCard(QPainter& painter, const QRectF& area) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(20, 21, 25, 205));
    painter.drawRoundedRect(area, 6, 6);
}

/// With enough digits to tell the scale's ends from still air.
QString tickLabel(const ColourScale& scale, float value) {
    const double fineness = std::abs(value) / (scale.high - scale.still);
    const int digits =
        std::max(3 + int(std::log10(std::max(1.0, fineness))), int(std::log10(std::max(1.0F, value))) + 1);
    return QString::fromStdString(formatNumber(value, digits));
}

} // namespace

ViewportOverlay::ViewportOverlay(Workspace& workspace, FrameFeed& feed, const LivePreview& preview,
                                 const OrbitCamera& camera, QWidget* viewport)
    : QWidget(viewport), _workspace(workspace), _feed(feed), _preview(preview), _camera(camera) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    connect(&preview, &LivePreview::changed, this, [this] { update(); });
    connect(&workspace.baker, &Baker::changed, this, [this] { update(); });
}

QString ViewportOverlay::note() const {
    const Baker& baker = _workspace.baker;
    if (!_preview.error().isEmpty())
        return _preview.error();
    if (baker.isStale())
        return tr("The scene has changed since these frames. Simulate to update them.");
    if (baker.isRunning())
        return {};
    if (baker.framesReady() == 0)
        return tr("Place charges and objects, then press Simulate.");
    if (_workspace.playhead.frame() >= baker.framesReady())
        return tr("This frame is not simulated yet.");
    return _feed.view().error;
}

void ViewportOverlay::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    if (!_preview.image().isNull())
        painter.drawImage(rect(), _preview.image());
    else if (_feed.view().section)
        paintLegend(painter, _feed.view().scale);
    paintAxes(painter);
    if (const QString text = note(); !text.isEmpty()) {
        const int flags = Qt::AlignHCenter | Qt::AlignTop | Qt::TextWordWrap;
        const QRect area = painter.fontMetrics().boundingRect(rect().adjusted(30, 16, -30, 0), flags, text);
        paintCard(painter, area.adjusted(-12, -6, 12, 6));
        painter.setPen(_workspace.baker.framesReady() == 0 ? kTextColour : kWarningColour);
        painter.drawText(area, flags, text);
    }
}

void ViewportOverlay::paintLegend(QPainter& painter, const ColourScale& scale) const {
    const int line = painter.fontMetrics().height();
    const double cardWidth = painter.fontMetrics().horizontalAdvance("Temperature") + 24;
    const double barHeight = std::min(200, height() - 130);
    const QRectF card(width() - cardWidth - 12, height() - barHeight - 3 * line - 36, cardWidth,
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
                         tickLabel(scale, scale.valueAt(place)));
    }
}

void ViewportOverlay::paintAxes(QPainter& painter) const {
    const QPointF root(42, height() - 62);
    for (int axis = 0; axis < 3; ++axis) {
        const QPointF direction(_camera.right()[axis], -_camera.up()[axis]);
        painter.setPen(QPen(kAxisColours[axis], 2, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(root, root + 22 * direction);
        if (direction.manhattanLength() > 0.2)
            painter.drawText(QRectF(root + 22 * direction +
                                        9 * direction / std::hypot(direction.x(), direction.y()) -
                                        QPointF(10, 10),
                                    QSizeF(20, 20)),
                             Qt::AlignCenter, QString(QChar("XYZ"[axis])));
    }
    painter.setPen(kDimTextColour);
    painter.drawText(14, height() - 12,
                     tr("Grid %1").arg(QString::fromStdString(formatQuantity(_gridStep, Dimension::Length))));
}

} // namespace brisance
