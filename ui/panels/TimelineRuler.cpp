#include "ui/panels/TimelineRuler.h"

#include "ui/window/Theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace brisance {
namespace {

constexpr double kRulerMargin = 22;
constexpr double kBarTop = 36;

} // namespace

TimelineRuler::TimelineRuler(Workspace& workspace) : _workspace(workspace) {
    setFixedHeight(46);
    setCursor(Qt::SizeHorCursor);
    setFocusPolicy(Qt::ClickFocus);
    const auto repaintSoon = [this] { update(); };
    connect(&workspace.playhead, &Playhead::moved, this, repaintSoon);
    connect(&workspace.baker, &Baker::changed, this, repaintSoon);
    connect(&workspace.document, &Document::sceneChanged, this, repaintSoon);
    connect(&workspace.document, &Document::selectionChanged, this, repaintSoon);
}

double TimelineRuler::xOf(double frame) const {
    return kRulerMargin +
           (width() - 2 * kRulerMargin) * frame / std::max(1, _workspace.document.scene().time.frames - 1);
}

void TimelineRuler::mousePressEvent(QMouseEvent* event) {
    _workspace.playhead.setPlaying(false);
    mouseMoveEvent(event);
}

void TimelineRuler::mouseMoveEvent(QMouseEvent* event) {
    _workspace.playhead.goTo(int(std::lround((event->position().x() - xOf(0)) / (xOf(1) - xOf(0)))));
}

void TimelineRuler::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().base());
    painter.drawRoundedRect(rect(), 4, 4);

    const int frames = _workspace.document.scene().time.frames;
    const auto paintBar = [&](int count, const QColor& colour) {
        painter.setBrush(colour);
        if (count > 0)
            painter.drawRoundedRect(
                QRectF(QPointF(xOf(0) - 3, kBarTop), QPointF(xOf(count - 1) + 3, kBarTop + 5)), 2, 2);
    };
    paintBar(frames, QColor(52, 55, 62));
    paintBar(std::min(frames, _workspace.baker.framesReady()),
             _workspace.baker.isStale() ? QColor(140, 116, 58) : QColor(84, 160, 228));
    paintTicks(painter);
    paintMarks(painter);
    paintPlayhead(painter);
}

void TimelineRuler::paintTicks(QPainter& painter) const {
    const Timing& timing = _workspace.document.scene().time;
    const double spacing = xOf(1) - xOf(0);
    int step = 1;
    for (int i = 0; step * spacing < 50 && step < timing.frames; ++i)
        step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    painter.setPen(kDimTextColour);
    for (int frame = 0; frame < timing.frames; ++frame) {
        const bool labelled = (timing.firstFrame + frame) % step == 0;
        const double x = std::round(xOf(frame)) + 0.5;
        if (labelled || spacing >= 6)
            painter.drawLine(QPointF(x, labelled ? 24 : 29), QPointF(x, 33));
        if (labelled)
            painter.drawText(QRectF(x - 30, 3, 60, 18), Qt::AlignCenter,
                             QString::number(timing.firstFrame + frame));
    }
}

void TimelineRuler::paintMarks(QPainter& painter) const {
    const Scene& scene = _workspace.document.scene();
    const auto paintMark = [&](double time, const QColor& colour) {
        const QPointF at(xOf(time / scene.time.duration * (scene.time.frames - 1)), kBarTop + 2.5);
        painter.setBrush(colour);
        painter.drawPolygon(
            QPolygonF({at + QPointF(0, -6), at + QPointF(6, 0), at + QPointF(0, 6), at + QPointF(-6, 0)}));
    };
    painter.setPen(palette().base().color());
    for (const Charge& charge : scene.charges)
        if (charge.enabled)
            paintMark(charge.delay, kAccentColour);
    if (const auto& item = _workspace.document.selection();
        item && item->group == GroupId::Objects && scene.objects[item->index].followsKeys())
        for (const Key& key : scene.objects[item->index].keys)
            paintMark(key.time, kWarningColour);
}

void TimelineRuler::paintPlayhead(QPainter& painter) const {
    const int frame = _workspace.playhead.frame();
    const QString number = QString::number(_workspace.document.scene().time.firstFrame + frame);
    const double half = painter.fontMetrics().horizontalAdvance(number) / 2.0 + 7;
    const QRectF tag(xOf(frame) - half, 3, 2 * half, 18);
    painter.setPen(QPen(kTextColour, 2));
    painter.drawLine(QPointF(xOf(frame), 20), QPointF(xOf(frame), height() - 2));
    painter.setBrush(kTextColour);
    painter.drawRoundedRect(tag, 3, 3);
    painter.setPen(palette().base().color());
    painter.drawText(tag, Qt::AlignCenter, number);
}

} // namespace brisance
