#pragma once // Internal: see app/api.

#include "ui/timeline/TimeGraph.h"

namespace brisance {

/// A bar for each placed effect, over the frames in which it plays. A drag moves its start, or, at its end,
/// changes its speed. It shows only while the scene has effects.
class EffectBars : public TimeGraph {
    Q_OBJECT
public:
    EffectBars(Workspace& workspace, const TimelineRuler& ruler);

    /// Of that one of the scene's effects. It may reach past the shot.
    QRectF barOf(int effect) const;

protected:
    void paintGraph(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    struct Grip {
        int effect;
        bool atEnd;
        double x;
        double start; ///< Counted from the shot's first frame.
        double length;
        double speed;
        int gesture = 0;
    };

    std::optional<Grip> gripAt(const QPointF& cursor) const;
    double startOf(int effect) const;
    double lengthOf(int effect) const;
    double rowHeight() const;
    void fit();

    std::optional<Grip> _grip;
};

} // namespace brisance
