#pragma once // Internal: see app/api.

#include "ui/document/Channels.h"
#include "ui/timeline/TimeGraph.h"

class QComboBox;

namespace brisance {

/// One keyed parameter against the frames, with keys to drag, add, delete and ease. It follows the selection.
class CurveEditor : public TimeGraph {
    Q_OBJECT
public:
    CurveEditor(Workspace& workspace, const TimelineRuler& ruler);

    /// Of a key of the channel that shows.
    QPointF placeOf(int key, int component = 0) const;

protected:
    void paintGraph(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    struct Grip {
        int key;
        int component;
        QPointF from;
        int gesture = 0; ///< Once it has moved.
    };

    /// Null if nothing is keyed.
    const Channel* channel() const;
    void listChannels();
    void followSelection();
    void fitRange();
    double yOfNumber(double number) const { return yOf((number - _low) / (_high - _low)); }
    std::optional<Grip> gripAt(const QPointF& cursor) const;
    void offerEases(Item key, const QPoint& onScreen);

    QComboBox* _choice;
    std::vector<Channel> _channels;
    double _low = 0; ///< The numbers at the bottom and the top. They stay while a key is dragged.
    double _high = 1;
    std::optional<Grip> _grip;
};

} // namespace brisance
