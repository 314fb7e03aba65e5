#pragma once // Internal: see app/api.

#include "core/cache/ProbeHistory.h"
#include "ui/timeline/TimeGraph.h"

namespace brisance {

/// Each probe's pressure over time, with its value at the playhead. Dragging in it scrubs.
class ProbePlot : public TimeGraph {
    Q_OBJECT
public:
    ProbePlot(Workspace& workspace, const TimelineRuler& ruler);

    /// Of the scene's probe at the playhead, in pascals. Nothing where it has not been recorded.
    std::optional<double> pressureNow(int probe) const;

protected:
    void paintGraph(QPainter& painter) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    const ProbeHistory* historyOf(int probe) const;
    void reload();
    void paintProbeLegend(QPainter& painter) const;
    QPolygonF curveOf(const ProbeHistory& history, double low, double high) const;

    std::vector<ProbeHistory> _histories;
    LatestJob _job;
};

} // namespace brisance
