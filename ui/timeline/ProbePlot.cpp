#include "ui/timeline/ProbePlot.h"

#include "core/support/Error.h"
#include "ui/common/Theme.h"
#include "ui/document/Items.h"
#include <QMouseEvent>
#include <QPainter>

namespace brisance {

ProbePlot::ProbePlot(Workspace& workspace, const TimelineRuler& ruler) : TimeGraph(workspace, ruler) {
    setCursor(Qt::SizeHorCursor);
    connect(&workspace.baker, &Baker::changed, this, &ProbePlot::reload);
    connect(&workspace.document, &Document::selectionChanged, this, qOverload<>(&QWidget::update));
}

std::optional<double> ProbePlot::pressureNow(int probe) const {
    const ProbeHistory* history = historyOf(probe);
    if (history == nullptr || workspace().playhead.frame() >= workspace().baker.shotFramesReady())
        return {};
    return history->pressureAt(workspace().playhead.time());
}

const ProbeHistory* ProbePlot::historyOf(int probe) const {
    const auto found =
        std::ranges::find(_histories, workspace().document.scene().probes[probe].name, &ProbeHistory::name);
    return found != _histories.end() ? &*found : nullptr;
}

void ProbePlot::showEvent(QShowEvent* /*event*/) {
    reload();
}

void ProbePlot::mouseMoveEvent(QMouseEvent* event) {
    if (event->position().x() >= plotArea().left())
        workspace().playhead.goTo(int(std::lround(frameAt(event->position().x()))));
}

void ProbePlot::reload() {
    if (!isVisible())
        return;
    const Baker& baker = workspace().baker;
    _job.start([this, folder = baker.cache().folder(), baked = baker.framesReady() > 0] {
        std::vector<ProbeHistory> histories;
        try {
            if (baked)
                histories = readProbeHistories(folder);
        } catch (const Error&) {
            // A new bake has just removed the file, and will say when there is another.
        }
        return [this, histories] {
            _histories = histories;
            update();
        };
    });
}

void ProbePlot::paintGraph(QPainter& painter) {
    const Scene& scene = workspace().document.scene();
    paintProbeLegend(painter);
    double low = 0.99 * scene.air.pressure;
    double high = 1.01 * scene.air.pressure;
    std::vector<int> recorded;
    for (int probe = 0; probe < int(scene.probes.size()); ++probe) {
        if (const ProbeHistory* history = historyOf(probe)) {
            recorded.push_back(probe);
            low = std::min(low, std::ranges::min(history->pressures));
            high = std::max(high, std::ranges::max(history->pressures));
        }
    }
    if (recorded.empty()) {
        painter.setPen(kDimTextColour);
        return painter.drawText(plotArea(), Qt::AlignCenter,
                                scene.probes.empty() ? tr("Add a probe to plot the pressure at a point.")
                                                     : tr("Simulate to record the probes."));
    }
    const double still = scene.air.pressure;
    constexpr double kMinLabelGap = 0.17; // Of the plot's height: a line of text.
    for (const double level : {high, still, low})
        if (level == still || std::abs(level - still) > kMinLabelGap * (high - low))
            paintLevel(painter, (level - low) / (high - low),
                       QString::fromStdString(
                           formatQuantity(level, Dimension::Pressure, level < 1e3 * kAtmosphere ? 3 : 6)));
    painter.setClipRect(plotArea());
    painter.setOpacity(workspace().baker.isStale() ? 0.4 : 1);
    for (const int probe : recorded) {
        painter.setPen(
            QPen(probeColour(probe), workspace().document.isSelected({GroupId::Probes, probe}) ? 2.5 : 1.4));
        painter.drawPolyline(curveOf(*historyOf(probe), low, high));
        if (const auto pressure = pressureNow(probe)) {
            painter.setBrush(probeColour(probe));
            painter.drawEllipse(
                QPointF(xOf(workspace().playhead.frame()), yOf((*pressure - low) / (high - low))), 2.5, 2.5);
        }
    }
}

/// Lists as many probes as fit, scrolled so that the selected one is among them.
void ProbePlot::paintProbeLegend(QPainter& painter) const {
    const Scene& scene = workspace().document.scene();
    const int line = fontMetrics().height();
    const int fitting = std::max(1, keyArea().height() / line - 1);
    const std::optional<Item> selected = workspace().document.selection();
    const int first =
        selected && selected->group == GroupId::Probes ? std::max(0, selected->index - fitting + 1) : 0;
    QRect row(keyArea().topLeft(), QSize(keyArea().width(), line));
    painter.setPen(kTextColour);
    painter.drawText(row, workspace().baker.isStale() ? tr("Pressure (stale)") : tr("Pressure"));
    for (int probe = first; probe < std::min(first + fitting, int(scene.probes.size())); ++probe) {
        row.translate(0, line);
        const auto pressure = pressureNow(probe);
        const QString value = pressure ? QString::number(*pressure / kAtmosphere, 'f', 2) : QString();
        const QString name = QString::number(probe + 1) + "  " + shownName(scene, {GroupId::Probes, probe});
        painter.setPen(probeColour(probe));
        painter.drawText(row,
                         fontMetrics().elidedText(name, Qt::ElideRight,
                                                  row.width() - fontMetrics().horizontalAdvance(value) - 6));
        painter.drawText(row, Qt::AlignRight, value);
    }
}

/// Min-max decimation: both extremes within each pixel, so that no spike is lost however many steps there
/// are.
QPolygonF ProbePlot::curveOf(const ProbeHistory& history, double low, double high) const {
    const ShotTiming& timing = workspace().document.timing();
    QPolygonF curve;
    auto next = history.times.begin();
    for (int x = int(xOf(0)); x <= int(xOf(timing.frames - 1)) + 1 && next != history.times.end(); ++x) {
        const auto end = std::upper_bound(next, history.times.end(), timing.timeOf(frameAt(x)));
        if (end == next)
            continue;
        const auto pressures = history.pressures.begin();
        const auto [least, most] = std::minmax_element(pressures + (next - history.times.begin()),
                                                       pressures + (end - history.times.begin()));
        for (const auto& extreme : {std::min(least, most), std::max(least, most)})
            curve << QPointF(x, yOf((*extreme - low) / (high - low)));
        next = end;
    }
    return curve;
}

} // namespace brisance
