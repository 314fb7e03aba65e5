#include "ui/view/ViewCamera.h"

#include "core/geometry/VoxelGrid.h"
#include "render/OrbitCamera.h"

namespace brisance {

namespace {

constexpr double kUsualFieldOfView = 32;
constexpr double kFlatFieldOfView = 1;

/// Backs away or closes in, so that things at the target keep their size.
OrbitCamera withFieldOfView(OrbitCamera camera, double degrees) {
    const double before = camera.focalPixels();
    camera.fieldOfView = degrees;
    camera.distance *= camera.focalPixels() / before;
    return camera;
}

} // namespace

ViewCamera::ViewCamera(Document& document) : _document(document) {
    connect(&_untilStill, &QTimer::timeout, this, &ViewCamera::changed);
    connect(&document, &Document::sceneChanged, this, &ViewCamera::followScene);
    connect(&document, &Document::replaced, this, [this] {
        _lens = {.size = _lens.size};
        _axisView.clear();
        _domain = VoxelGrid::of(_document.scene().domain).bounds();
        frameAll();
    });
}

Camera ViewCamera::toCamera() const {
    return (_axisView.isEmpty() ? _lens : withFieldOfView(_lens, kUsualFieldOfView)).toCamera();
}

QString ViewCamera::caption() const {
    if (!_through)
        return _axisView;
    return _through->empty() ? tr("As it renders")
                             : tr("Through %1").arg(QString::fromStdString(*_through).simplified());
}

std::optional<QRectF> ViewCamera::renderedArea() const {
    if (!_through)
        return {};
    const RenderSettings& render = _document.scene().render;
    const QSizeF view(_lens.size.x(), _lens.size.y());
    const QSizeF picture = QSizeF(render.width, render.height).scaled(view, Qt::KeepAspectRatio);
    return QRectF(QPointF(view.width() - picture.width(), view.height() - picture.height()) / 2, picture);
}

void ViewCamera::resize(const Pixel& size) {
    if (std::exchange(_lens.size, size) != size)
        refit();
}

void ViewCamera::orbit(const Pixel& drag) {
    if (!std::exchange(_axisView, {}).isEmpty())
        _lens = withFieldOfView(_lens, kUsualFieldOfView);
    _lens.orbit(drag);
    takeOver();
}

void ViewCamera::pan(const Pixel& drag) {
    _lens.pan(drag);
    takeOver();
}

void ViewCamera::zoom(double factor) {
    _lens.zoom(factor);
    takeOver();
}

void ViewCamera::zoomAt(const Pixel& pixel, double factor) {
    _lens.pan((factor - 1) * (pixel - _lens.size / 2));
    zoom(factor);
}

void ViewCamera::frameAll() {
    _through.reset();
    _framesDomain = true;
    _lens.fieldOfView = _axisView.isEmpty() ? kUsualFieldOfView : kFlatFieldOfView;
    refit();
}

void ViewCamera::frame(const Box& box) {
    _lens.frame(box);
    _lens.zoom(2);
    takeOver();
}

void ViewCamera::lookFrom(double azimuth, double elevation) {
    lookAlong({}, azimuth, elevation);
}

void ViewCamera::lookAlong(const QString& name, double azimuth, double elevation) {
    _through.reset();
    _axisView = name;
    _lens = withFieldOfView(_lens, name.isEmpty() ? kUsualFieldOfView : kFlatFieldOfView);
    _lens.azimuth = azimuth;
    _lens.elevation = elevation;
    refit();
}

void ViewCamera::lookThroughCamera() {
    const Scene& scene = _document.scene();
    const std::optional<Item> item = _document.selection();
    _through = item && item->group == GroupId::Cameras ? scene.cameras[item->index].name : "";
    _axisView.clear();
    _framesDomain = false;
    refit();
}

void ViewCamera::followScene() {
    // The view holds still while the domain is dragged.
    const Box domain = VoxelGrid::of(_document.scene().domain).bounds();
    if (!std::exchange(_domain, domain).isApprox(domain))
        _framesDomain = false;
    if (_through)
        refit();
}

void ViewCamera::refit() {
    if (_framesDomain)
        _lens.frame(_domain);
    if (const std::optional<QRectF> area = renderedArea()) {
        Scene scene = _document.scene();
        if (!_through->empty())
            scene.render.camera = *_through;
        if (std::ranges::find(scene.cameras, scene.render.camera, &Camera::name) == scene.cameras.end())
            scene.render.camera.clear();
        Camera camera = renderCamera(scene).toCamera();
        camera.lens *= area->width() / _lens.size.x();
        _lens = OrbitCamera::through(camera, _lens.size);
    }
    Q_EMIT changed();
}

void ViewCamera::takeOver() {
    _through.reset();
    _framesDomain = false;
    _untilStill.start();
    Q_EMIT changed();
}

} // namespace brisance
