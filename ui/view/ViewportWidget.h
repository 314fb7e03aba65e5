#pragma once // Internal: see app/api.

#include "ui/view/ViewCamera.h"
#include "ui/view/ViewContents.h"
#include <QOpenGLWidget>

namespace brisance {

class ViewportOverlay;

/// Hosts the VTK viewport, with its overlay and its navigation. An EditTool makes it one to edit in.
class ViewportWidget : public QOpenGLWidget {
    Q_OBJECT
public:
    ViewportWidget(Workspace& workspace, FrameFeed& feed, ViewCamera& camera, ViewOptions& options);
    ~ViewportWidget() override;

    /// What the context must offer. Make it the default before the application exists.
    static QSurfaceFormat requiredFormat();

    OrbitCamera camera() const;
    const ViewCamera& viewCamera() const { return _camera; }
    const ViewContents& contents() const { return _contents; }
    ViewportOverlay& overlay() { return *_overlay; }

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;

private:
    void redraw();
    void releaseGraphics();

    ViewCamera& _camera;
    ViewContents _contents;
    ViewportOverlay* _overlay;
};

} // namespace brisance
