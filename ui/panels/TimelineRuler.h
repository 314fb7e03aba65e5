#pragma once

#include "ui/document/Workspace.h"

#include <QWidget>

namespace brisance {

/// The frames as a ruler to scrub, with a bar of those baked and marks for detonations and keys.
class TimelineRuler : public QWidget {
    Q_OBJECT
public:
    explicit TimelineRuler(Workspace& workspace);

    /// Of a frame counted from 0, which need not be whole.
    double xOf(double frame) const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    void paintTicks(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;
    void paintPlayhead(QPainter& painter) const;

    Workspace& _workspace;
};

} // namespace brisance
