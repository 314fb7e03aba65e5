#include "ui/view/ViewportWidget.h"

#include "ui/view/Navigator.h"
#include "ui/view/ViewportOverlay.h"
#include <QOpenGLContext>

namespace brisance {

ViewportWidget::ViewportWidget(Workspace& workspace, FrameFeed& feed, ViewCamera& camera,
                               ViewOptions& options)
    : _camera(camera), _contents(workspace, feed, options), _overlay(new ViewportOverlay(*this)) {
    setFormat(requiredFormat());
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    setMinimumSize(240, 180);
    new Navigator(camera, *this);
    connect(&_contents, &ViewContents::changed, this, &ViewportWidget::redraw);
    connect(&camera, &ViewCamera::changed, this, &ViewportWidget::redraw);
}

ViewportWidget::~ViewportWidget() {
    if (context() != nullptr)
        context()->disconnect(this);
    releaseGraphics();
    // The children refer to _contents, which QWidget would destroy them after.
    while (!children().isEmpty())
        delete children().back();
}

QSurfaceFormat ViewportWidget::requiredFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    // Lines wider than a pixel are deprecated in the core profile.
    format.setOption(QSurfaceFormat::DeprecatedFunctions);
    return format;
}

OrbitCamera ViewportWidget::camera() const {
    OrbitCamera lens = _camera.lens();
    lens.size = {width(), height()};
    return lens;
}

/// Qt does not repaint what lies over an OpenGL widget along with it.
void ViewportWidget::redraw() {
    update();
    _overlay->update();
}

void ViewportWidget::initializeGL() {
    _contents.viewport().initialise();
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &ViewportWidget::releaseGraphics);
}

void ViewportWidget::releaseGraphics() {
    if (!isValid())
        return;
    makeCurrent();
    _contents.viewport().release();
    doneCurrent();
}

void ViewportWidget::resizeGL(int /*width*/, int /*height*/) {
    _camera.resize({width(), height()});
    for (QWidget* cover : findChildren<QWidget*>(Qt::FindDirectChildrenOnly))
        cover->setGeometry(rect());
}

void ViewportWidget::paintGL() {
    _contents.plate().request(size(), _camera.renderedArea());
    _contents.draw(camera(), devicePixelRatioF(), _camera.isMoving());
}

} // namespace brisance
