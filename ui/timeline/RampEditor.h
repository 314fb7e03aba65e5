#pragma once // Internal: see app/api.

#include "ui/timeline/TimeGraph.h"

namespace brisance {

/// Simulated time against the frames, with the ramp's keys to drag. The flatter the curve, the slower the
/// motion. The scale is stretched near 0, so that a shock's milliseconds show beside a fireball's seconds.
class RampEditor : public TimeGraph {
    Q_OBJECT
public:
    RampEditor(Workspace& workspace, const TimelineRuler& ruler);

    QPointF placeOf(const RampKey& key) const;

protected:
    void paintGraph(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    const Timing& timing() const { return workspace().document.scene().time; }
    double shareOf(double time) const { return std::cbrt(std::min(1.0, time / timing().duration)); }
    void paintSpeeds(QPainter& painter) const;
    RampKey keyAt(const QPointF& cursor) const;
    /// The index of the key under the cursor, or −1 if there is none.
    int keyUnder(const QPointF& cursor) const;

    int _draggedKey = -1; ///< −1 while none is.
    int _gesture = 0;
};

} // namespace brisance
