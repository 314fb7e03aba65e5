#pragma once // Internal: see app/api.

#include "ui/timeline/TimelineRuler.h"

namespace brisance {

/// A graph under the timeline's ruler, whose frames it shares, with the playhead across it. To its left is
/// room for a legend and the scale.
class TimeGraph : public QWidget {
public:
    /// The x of a frame counted from 0.
    double xOf(double frame) const { return _ruler.xOf(frame) + _ruler.x() - x(); }
    /// The y of a height from 0 at the bottom to 1 at the top.
    double yOf(double share) const { return height() - kInset - share * (height() - 2 * kInset); }

protected:
    TimeGraph(Workspace& workspace, const TimelineRuler& ruler);

    virtual void paintGraph(QPainter& painter) = 0;
    void paintEvent(QPaintEvent* event) override;

    double frameAt(double at) const { return _ruler.frameAt(at + x() - _ruler.x()); }
    double shareAt(double y) const { return std::clamp((yOf(0) - y) / (yOf(0) - yOf(1)), 0.0, 1.0); }
    QRect plotArea() const { return {_ruler.x() - x(), 0, _ruler.width(), height()}; }
    QRect keyArea() const { return {4, 4, plotArea().left() - 72, height() - 4}; }
    /// A line across the graph, with its value.
    void paintLevel(QPainter& painter, double share, const QString& label) const;
    Workspace& workspace() const { return _workspace; }

private:
    static constexpr double kInset = 10;

    Workspace& _workspace;
    const TimelineRuler& _ruler;
};

} // namespace brisance
