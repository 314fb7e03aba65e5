#pragma once

#include "render/OrbitCamera.h"
#include "ui/view/FrameFeed.h"
#include "ui/view/LivePreview.h"

#include <QWidget>

namespace brisance {

/// What lies over the viewport: the ray-traced preview, the section's legend, a note on the cache, the axes
/// and the grid's scale.
class ViewportOverlay : public QWidget {
    Q_OBJECT
public:
    ViewportOverlay(Workspace& workspace, FrameFeed& feed, const LivePreview& preview,
                    const OrbitCamera& camera, QWidget* viewport);

    void setGridStep(double metres) { _gridStep = metres; }
    /// Why the view may not show what the artist expects; empty if it does.
    QString note() const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void paintLegend(QPainter& painter, const ColourScale& scale) const;
    void paintAxes(QPainter& painter) const;

    Workspace& _workspace;
    FrameFeed& _feed;
    const LivePreview& _preview;
    const OrbitCamera& _camera;
    double _gridStep = 1;
};

} // namespace brisance
