#pragma once

#include "render/viewport/Viewport.h"
#include "ui/view/FrameFeed.h"
#include "ui/view/LivePreview.h"
#include "ui/view/MoveDrag.h"
#include "ui/view/SplatFeed.h"

#include <QOpenGLWidget>

namespace brisance {

class ViewportOverlay;

/// Hosts the VTK viewport, keeps it in step with the workspace, and turns the mouse into navigation and
/// moves.
class ViewportWidget : public QOpenGLWidget {
    Q_OBJECT
public:
    ViewportWidget(Workspace& workspace, FrameFeed& feed);
    ~ViewportWidget() override;

    /// What the context must offer. Make it the default before the application exists.
    static QSurfaceFormat requiredFormat();

    const OrbitCamera& camera() const { return _camera; }
    const std::vector<ShownShape>& shapes() const { return _shapes; }
    void lookFrom(double azimuth, double elevation);
    void frameAll();
    /// Frames all if nothing with a shape is selected.
    void frameSelection();
    /// Through the selected camera, or else the one that renders.
    void lookThroughCamera();

    void showFire(bool show);
    void showDust(bool show);
    /// Covers the view with a ray-traced one, which shows refraction.
    void showPreview(bool show);
    const LivePreview& preview() const { return _preview; }
    const SplatFeed& splats() const { return _splats; }
    /// Shows the objects as the solver sees them.
    void showVoxels(bool show);
    std::size_t voxelFaceCount() const { return _voxelFaceCount; }

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    struct Move {
        MoveDrag drag;
        Item item;
        Vec3 start;
        int gesture;
    };

    void arrange();
    void refreshSection();
    void refreshVoxels();
    void refreshPreview();
    std::optional<Vec3> gizmoOrigin() const;
    void hover(const Pixel& cursor);
    void drag(const Move& move, const Pixel& cursor, bool snapping);
    void cameraMoved();
    void releaseGraphics();

    Workspace& _workspace;
    FrameFeed& _feed;
    Viewport _viewport;
    SplatFeed _splats;
    LivePreview _preview;
    bool _showPreview = false;
    ViewportOverlay* _overlay;
    OrbitCamera _camera;
    bool _framesDomain = true; ///< Until the artist moves the camera, it refits when the view is resized.
    std::vector<ShownShape> _shapes;
    bool _shapesChanged = false;
    double _gridStep = 1;

    Pixel _pressedAt{0, 0};
    Pixel _cursor{0, 0};
    bool _dragged = false;
    bool _hurried = false; ///< While the camera is dragged.
    int _hotAxis = -1;
    std::optional<Move> _move;

    bool _showVoxels = false;
    std::size_t _voxelFaceCount = 0;
    LatestJob _voxelJob;
};

} // namespace brisance
