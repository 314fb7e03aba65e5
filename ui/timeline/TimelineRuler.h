#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QWidget>

namespace brisance {

/// A diamond, with the painter's pen and brush.
void paintKey(QPainter& painter, const QPointF& centre);

/// The frames as a ruler to scrub, with a bar of those baked, and marks to drag for detonations and keys.
class TimelineRuler : public QWidget {
    Q_OBJECT
public:
    static constexpr int kMarkHeight = 33;
    static constexpr int kBarHeight = 44;

    explicit TimelineRuler(Workspace& workspace);

    /// The x of a frame counted from 0, which need not be whole.
    double xOf(double frame) const;
    /// Its inverse, within the shot.
    double frameAt(double x) const;

Q_SIGNALS:
    /// A right-click away from the marks has moved the playhead there.
    void menuRequested(const QPoint& onScreen);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    /// A charge's detonation, a force's start, or a key.
    struct Mark {
        Item item;
        Item owner;
        double x = 0;
        bool selected = false;
        bool isKey() const { return groupOf(item.group).parent.has_value(); }
    };

    /// The selected last, and so on top.
    std::vector<Mark> marks() const;
    std::optional<Mark> markAt(const QPointF& cursor) const;
    void dragMark(const QMouseEvent& event);
    void paintBar(QPainter& painter) const;
    void paintTicks(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;
    void paintPlayhead(QPainter& painter) const;

    Workspace& _workspace;
    std::optional<Mark> _draggedMark;
    double _pressedX = 0;
    int _gesture = 0; ///< Of the drag, once the mark has moved.
};

} // namespace brisance
