#include "ui/timeline/RampEditor.h"

#include "core/scene/Playback.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"
#include <QMouseEvent>
#include <QPainter>

namespace brisance {
namespace {

/// A key's place in the shot is a multiple of this, and never at an end.
constexpr double kKeyPlaceStep = 0.005;
constexpr double kKeyPickPixels = 10; ///< About twice a key's radius.

} // namespace

RampEditor::RampEditor(Workspace& workspace, const TimelineRuler& ruler) : TimeGraph(workspace, ruler) {
    setMouseTracking(true);
    setContextMenuPolicy(Qt::PreventContextMenu);
}

QPointF RampEditor::placeOf(const RampKey& key) const {
    return {xOf(workspace().document.timing().frameAtPlace(key.at * (timing().frames - 1))),
            yOf(shareOf(key.time))};
}

/// Between the shot's ends, at a round place and time.
RampKey RampEditor::keyAt(const QPointF& cursor) const {
    const double at =
        workspace().document.timing().placeOf(frameAt(cursor.x())) / std::max(1, timing().frames - 1);
    const double time = timing().duration * std::pow(std::clamp(shareAt(cursor.y()), 0.02, 0.98), 3);
    const double step = decadeOf(time) / 10;
    return {std::clamp(roundedTo(at, kKeyPlaceStep), kKeyPlaceStep, 1 - kKeyPlaceStep),
            std::floor(time / step) / (1 / step)};
}

int RampEditor::keyUnder(const QPointF& cursor) const {
    for (int key = 0; key < int(timing().ramp.size()); ++key)
        if (QLineF(placeOf(timing().ramp[key]), cursor).length() < kKeyPickPixels)
            return key;
    return -1;
}

void RampEditor::paintGraph(QPainter& painter) {
    const auto timeText = [](double time) {
        return QString::fromStdString(formatQuantity(time, Dimension::Time, 3));
    };
    painter.setPen(kTextColour);
    painter.drawText(keyArea(), tr("Speed ramp"));
    painter.setPen(kDimTextColour);
    painter.drawText(keyArea().adjusted(0, fontMetrics().height() + 2, 0, 0), Qt::TextWordWrap,
                     tr("Double-click adds a key, right-click deletes it. Flatter is slower."));
    for (const double share : {1.0, 0.1, 0.01})
        paintLevel(painter, std::cbrt(share), timeText(share * timing().duration));
    paintLevel(painter, 0, "0");

    QPolygonF even;
    QPolygonF ramped;
    for (int step = 0; step <= 160; ++step) {
        const double at = square(step / 160.0);
        even << placeOf({at, at * timing().duration});
        ramped << placeOf({at, timing().timeOf(at * (timing().frames - 1))});
    }
    painter.setPen(QPen(QColor(90, 95, 106), 1, Qt::DashLine));
    painter.drawPolyline(even);
    painter.setPen(QPen(kBakedColour, 2));
    painter.drawPolyline(ramped);
    paintSpeeds(painter);
    for (const RampKey& key : timing().ramp) {
        const bool counts = key.time < timing().duration;
        const QPointF place = placeOf(key);
        painter.setPen(counts ? kTextColour : kWarningColour);
        painter.setBrush(counts ? kTextColour : Qt::transparent);
        painter.drawEllipse(place, 4.5, 4.5);
        painter.drawText(QPointF(place.x() + 9, std::min(place.y() + 15, height() - 3.0)),
                         counts ? timeText(key.time) : tr("%1: past the end").arg(timeText(key.time)));
    }
}

/// The mean of each stretch between keys that has room for it.
void RampEditor::paintSpeeds(QPainter& painter) const {
    std::vector<RampKey> pins{{0, 0}, {1, timing().duration}};
    std::ranges::copy_if(timing().ramp, std::back_inserter(pins),
                         [&](const RampKey& key) { return key.time < timing().duration; });
    std::ranges::sort(pins, {}, &RampKey::at);
    painter.setPen(kTextColour);
    for (std::size_t i = 1; i < pins.size() && timing().frames > 1; ++i) {
        const double seconds = (pins[i].at - pins[i - 1].at) * (timing().frames - 1) / timing().fps;
        const QString text =
            QString::fromStdString(describeSpeed((pins[i].time - pins[i - 1].time) / seconds));
        const QPointF from = placeOf(pins[i - 1]);
        const QPointF to = placeOf(pins[i]);
        // On the side that the curve is further from.
        const Qt::Alignment side = from.y() + to.y() > height() ? Qt::AlignTop : Qt::AlignBottom;
        if (to.x() - from.x() > fontMetrics().horizontalAdvance(text))
            painter.drawText(QRectF(from.x(), 12, to.x() - from.x(), height() - 24), Qt::AlignHCenter | side,
                             text);
    }
}

void RampEditor::mousePressEvent(QMouseEvent* event) {
    const int key = keyUnder(event->position());
    if (event->button() == Qt::RightButton)
        return removeEntry(workspace().document, {GroupId::Ramp, 0, key});
    _draggedKey = key;
    _gesture = workspace().document.newGesture();
}

void RampEditor::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!plotArea().contains(event->pos()) || keyUnder(event->position()) >= 0)
        return;
    // Where the cursor would run time backward, the key goes on the curve instead.
    const RampKey key = keyAt(event->position());
    if (!addRampKey(workspace().document, key.at, key.time))
        addRampKey(workspace().document, key.at, timing().timeOf(key.at * (timing().frames - 1)));
}

void RampEditor::mouseMoveEvent(QMouseEvent* event) {
    if (_draggedKey < 0 || _draggedKey >= int(timing().ramp.size()))
        return setCursor(keyUnder(event->position()) >= 0 ? Qt::OpenHandCursor : Qt::ArrowCursor);
    workspace().document.tryEdit(
        tr("Move Ramp Key"), [&](Scene& scene) { scene.time.ramp[_draggedKey] = keyAt(event->position()); },
        _gesture);
}

void RampEditor::mouseReleaseEvent(QMouseEvent* /*event*/) {
    _draggedKey = -1;
}

} // namespace brisance
