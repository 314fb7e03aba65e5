#include "ui/timeline/TimeGraph.h"

#include "ui/common/Theme.h"
#include <QPainter>

namespace brisance {

TimeGraph::TimeGraph(Workspace& workspace, const TimelineRuler& ruler)
    : _workspace(workspace), _ruler(ruler) {
    setFixedHeight(112);
    connect(&workspace.playhead, &Playhead::moved, this, qOverload<>(&QWidget::update));
    connect(&workspace.document, &Document::sceneChanged, this, qOverload<>(&QWidget::update));
}

void TimeGraph::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().base());
    painter.drawRoundedRect(plotArea(), 4, 4);
    const double playhead = xOf(_workspace.playhead.frame());
    painter.setPen(kDimTextColour);
    painter.drawLine(QPointF(playhead, 0), QPointF(playhead, height()));
    painter.setBrush(Qt::NoBrush);
    paintGraph(painter);
}

void TimeGraph::paintLevel(QPainter& painter, double share, const QString& label) const {
    const double level = std::round(yOf(share)) + 0.5;
    painter.setPen(QColor(52, 55, 62));
    painter.drawLine(QPointF(plotArea().left(), level), QPointF(plotArea().right(), level));
    painter.setPen(kDimTextColour);
    painter.drawText(QRectF(0, level - 10, plotArea().left() - 5, 20), Qt::AlignRight | Qt::AlignVCenter,
                     label);
}

} // namespace brisance
