#include "ui/view/ViewportWidget.h"

#include "core/support/Error.h"
#include "render/tracer/RenderShot.h"
#include "ui/document/Edits.h"
#include "ui/view/ViewportOverlay.h"

#include <QMouseEvent>
#include <QOpenGLContext>

namespace brisance {
namespace {

Pixel pixelOf(const QSinglePointEvent& event) {
    return {event.position().x(), event.position().y()};
}

} // namespace

ViewportWidget::ViewportWidget(Workspace& workspace, FrameFeed& feed)
    : _workspace(workspace), _feed(feed), _splats(workspace.document, feed),
      _overlay(new ViewportOverlay(workspace, feed, _preview, _camera, this)) {
    setFormat(requiredFormat());
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    setMinimumSize(320, 240);
    Document& document = workspace.document;
    connect(&document, &Document::sceneChanged, this, [this] {
        _gridStep = _viewport.setDomain(_workspace.document.scene().domain);
        _overlay->setGridStep(_gridStep);
        refreshSection();
        arrange();
    });
    connect(&document, &Document::replaced, this, [this] {
        _camera = {.size = _camera.size};
        frameAll();
    });
    connect(&document, &Document::selectionChanged, this, &ViewportWidget::arrange);
    connect(&workspace.stages, &StageKeeper::changed, this, &ViewportWidget::arrange);
    connect(&workspace.playhead, &Playhead::moved, this, &ViewportWidget::arrange);
    connect(&_splats, &SplatFeed::ready, this, [this](const std::vector<Splat>& splats) {
        _viewport.setSplats(splats);
        update();
    });
    connect(&feed, &FrameFeed::changed, this, [this] {
        refreshSection();
        arrange();
    });
}

ViewportWidget::~ViewportWidget() {
    if (context() != nullptr)
        context()->disconnect(this);
    releaseGraphics();
}

QSurfaceFormat ViewportWidget::requiredFormat() {
    QSurfaceFormat format;
    format.setRenderableType(QSurfaceFormat::OpenGL);
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    return format;
}

void ViewportWidget::initializeGL() {
    _viewport.initialise();
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &ViewportWidget::releaseGraphics);
}

void ViewportWidget::releaseGraphics() {
    if (!isValid())
        return;
    makeCurrent();
    _viewport.release();
    doneCurrent();
}

void ViewportWidget::resizeGL(int /*width*/, int /*height*/) {
    _camera.size = {width(), height()};
    _overlay->setGeometry(rect());
    if (_framesDomain)
        frameAll();
}

void ViewportWidget::paintGL() {
    // Whatever changes the view leads here.
    refreshPreview();
    if (!_preview.image().isNull())
        return;
    if (std::exchange(_shapesChanged, false))
        _viewport.setShapes(_shapes, _workspace.document.selection(), _showVoxels);
    const std::optional<Vec3> origin = gizmoOrigin();
    _viewport.setGizmo(origin ? std::optional(Viewport::Gizmo{*origin, _hotAxis}) : std::nullopt);
    const QSize pixels = size() * devicePixelRatioF();
    _viewport.draw(_camera, pixels.width(), pixels.height(), _hurried);
}

void ViewportWidget::arrange() {
    const Frame* frame = _workspace.baker.isStale() ? nullptr : _feed.view().frame.get();
    _shapes = arrangeScene(_workspace.document.scene(), _workspace.stages.library(),
                           frame != nullptr ? frame->contents().time : _workspace.playhead.time(),
                           frame != nullptr ? &frame->contents() : nullptr);
    _shapesChanged = true;
    if (_showVoxels)
        refreshVoxels();
    update();
}

void ViewportWidget::refreshSection() {
    const FrameFeed::View& view = _feed.view();
    if (view.section)
        _viewport.setSection(*view.section, view.image);
    else if (_feed.settings().visible)
        _viewport.setSectionOutline(_feed.settings().plane,
                                    VoxelGrid::of(_workspace.document.scene().domain).bounds());
    else
        _viewport.hideSection();
}

void ViewportWidget::showFire(bool show) {
    _splats.showFire(show);
    update();
}

void ViewportWidget::showDust(bool show) {
    _splats.showDust(show);
    update();
}

void ViewportWidget::showPreview(bool show) {
    _showPreview = show;
    if (!show)
        _preview.clear();
    refreshPreview();
    update();
}

void ViewportWidget::refreshPreview() {
    if (_showPreview)
        _preview.show({_workspace.document.scene(), _shapes, _feed.view().frame, _splats.showsFire(),
                       _splats.showsDust()},
                      _camera);
}

void ViewportWidget::lookThroughCamera() {
    Scene scene = _workspace.document.scene();
    if (const auto& item = _workspace.document.selection(); item && item->group == GroupId::Cameras)
        scene.render.camera = scene.cameras[item->index].name;
    else if (std::ranges::find(scene.cameras, scene.render.camera, &Camera::name) == scene.cameras.end())
        scene.render.camera.clear();
    _camera = OrbitCamera::through(renderCamera(scene).toCamera(), _camera.size);
    cameraMoved();
}

void ViewportWidget::showVoxels(bool show) {
    _showVoxels = show;
    arrange();
    if (!show)
        refreshVoxels();
}

void ViewportWidget::refreshVoxels() {
    _voxelJob.start([this, shapes = _showVoxels ? _shapes : std::vector<ShownShape>(),
                     grid = VoxelGrid::of(_workspace.document.scene().domain)] {
        return [this, faces = closedFaces(shapes, grid)] {
            _viewport.setVoxels(faces);
            _voxelFaceCount = faces.size() / 4;
            update();
        };
    });
}

std::optional<Vec3> ViewportWidget::gizmoOrigin() const {
    const std::optional<Item>& selected = _workspace.document.selection();
    if (!selected || !isListItem(selected))
        return {};
    if (selected->group == GroupId::Cameras &&
        (_workspace.document.scene().cameras[selected->index].position - _camera.eye()).norm() <
            0.05 * _camera.distance)
        return {};
    // The middle of the shape, since a mesh's own origin may be far from it.
    const auto shape = std::ranges::find(_shapes, *selected, &ShownShape::item);
    return shape != _shapes.end()
               ? shape->bounds().center()
               : positionOf(_workspace.document.scene(), *selected, _workspace.playhead.time());
}

void ViewportWidget::lookFrom(double azimuth, double elevation) {
    _camera.azimuth = azimuth;
    _camera.elevation = elevation;
    if (_framesDomain)
        frameAll();
    update();
}

void ViewportWidget::frameAll() {
    _camera.frame(VoxelGrid::of(_workspace.document.scene().domain).bounds());
    _framesDomain = true;
    update();
}

void ViewportWidget::frameSelection() {
    Box box;
    for (const ShownShape& shape : _shapes)
        if (shape.item == _workspace.document.selection())
            box.extend(shape.bounds());
    if (box.isEmpty())
        return frameAll();
    _camera.frame(box);
    _camera.zoom(2);
    cameraMoved();
}

void ViewportWidget::cameraMoved() {
    _framesDomain = false;
    update();
}

void ViewportWidget::mousePressEvent(QMouseEvent* event) {
    _pressedAt = _cursor = pixelOf(*event);
    _dragged = false;
    _move.reset();
    if (event->button() != Qt::LeftButton || event->modifiers().testFlag(Qt::AltModifier))
        return;
    Document& document = _workspace.document;
    const auto begin = [&](const MoveDrag& drag, Item item) {
        _move = {drag, item, positionOf(document.scene(), item, _workspace.playhead.time()),
                 document.newGesture()};
    };
    hover(_cursor);
    const std::optional<Vec3> origin = gizmoOrigin();
    if (const std::optional<Item> selected = document.selection(); selected && origin && _hotAxis >= 0) {
        begin(MoveDrag::alongAxis(_camera, _cursor, *origin, _hotAxis), *selected);
    } else if (const auto pick = _viewport.pick(_camera.rayThrough(_cursor));
               pick && exists(document.scene(), pick->item)) {
        document.select(pick->item);
        begin(MoveDrag::freely(_camera, _cursor, pick->point), pick->item);
    }
}

void ViewportWidget::mouseMoveEvent(QMouseEvent* event) {
    const Pixel cursor = pixelOf(*event);
    if (event->buttons() == Qt::NoButton)
        return hover(cursor);
    // A click that wobbles is still a click.
    _dragged = _dragged || (cursor - _pressedAt).norm() > 3;
    if (!_dragged)
        return;
    const Pixel travel = cursor - std::exchange(_cursor, cursor);
    if (_move)
        return drag(*_move, cursor, event->modifiers().testFlag(Qt::ControlModifier));
    if (event->buttons().testFlag(Qt::RightButton) || event->modifiers().testFlag(Qt::ShiftModifier))
        _camera.pan(travel);
    else
        _camera.orbit(travel);
    _hurried = true;
    cameraMoved();
}

void ViewportWidget::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && !_move && !_dragged)
        _workspace.document.select({});
    _move.reset();
    if (std::exchange(_hurried, false))
        update();
}

void ViewportWidget::wheelEvent(QWheelEvent* event) {
    _camera.zoom(std::exp(-event->angleDelta().y() / 900.0));
    cameraMoved();
}

void ViewportWidget::hover(const Pixel& cursor) {
    const std::optional<Vec3> origin = gizmoOrigin();
    const int axis = origin ? MoveDrag::axisUnder(_camera, cursor, *origin) : -1;
    if (std::exchange(_hotAxis, axis) != axis)
        update();
}

void ViewportWidget::drag(const Move& move, const Pixel& cursor, bool snapping) {
    const std::optional<Vec3> position =
        move.drag.moved(move.start, _camera.rayThrough(cursor), _gridStep / (snapping ? 2 : 1000));
    if (!position || !exists(_workspace.document.scene(), move.item))
        return;
    try {
        _workspace.document.edit(
            tr("Move"),
            [&](Scene& scene) { moveTo(scene, move.item, *position, _workspace.playhead.time()); },
            move.gesture);
    } catch (const InputError&) {
        // Dragged beyond the range of positions: it stays at the last good one.
    }
}

} // namespace brisance
