#include "ui/view/ViewCamera.h"

#include "core/geometry/VoxelGrid.h"
#include "render/camera/CameraPath.h"
#include "ui/document/Transforms.h"

namespace brisance {

namespace {

// In degrees. An axis view is a long lens, which stands in for an orthographic camera.
constexpr double kPerspectiveFieldOfView = 32;
constexpr double kAxisViewFieldOfView = 1;

/// A dolly zoom: it moves so that things at the target keep their size.
OrbitCamera withFieldOfView(OrbitCamera camera, double degrees) {
    const double before = camera.focalPixels();
    camera.fieldOfView = degrees;
    camera.distance *= camera.focalPixels() / before;
    return camera;
}

} // namespace

ViewCamera::ViewCamera(Document& document) : _document(document) {
    connect(&_motionDebounce, &QTimer::timeout, this, &ViewCamera::changed);
    connect(&document, &Document::sceneChanged, this, &ViewCamera::followScene);
    connect(&document, &Document::resized, this, [this] {
        if (!_sceneCamera)
            frameAll();
    });
    connect(&document, &Document::replaced, this, [this] {
        _orbit = {.size = _orbit.size};
        _axisView.clear();
        _domain = VoxelGrid::of(_document.scene().domain).bounds();
        frameAll();
    });
}

Camera ViewCamera::toCamera() const {
    return (_axisView.isEmpty() ? _orbit : withFieldOfView(_orbit, kPerspectiveFieldOfView)).toCamera();
}

QString ViewCamera::caption() const {
    if (!_sceneCamera)
        return _axisView;
    return _sceneCamera->empty() ? tr("As it renders")
                                 : tr("Through %1").arg(QString::fromStdString(*_sceneCamera).simplified());
}

std::optional<QRectF> ViewCamera::renderedArea() const {
    if (!_sceneCamera)
        return {};
    const RenderSettings& render = _document.scene().render;
    const QSizeF view(_orbit.size.x(), _orbit.size.y());
    const QSizeF picture = QSizeF(render.width, render.height).scaled(view, Qt::KeepAspectRatio);
    return QRectF(QPointF(view.width() - picture.width(), view.height() - picture.height()) / 2, picture);
}

void ViewCamera::resize(const Pixel& size) {
    if (std::exchange(_orbit.size, size) != size)
        refit();
}

void ViewCamera::orbit(const Pixel& drag) {
    if (!std::exchange(_axisView, {}).isEmpty())
        _orbit = withFieldOfView(_orbit, kPerspectiveFieldOfView);
    _orbit.orbit(drag);
    beginNavigating();
}

void ViewCamera::pan(const Pixel& drag) {
    _orbit.pan(drag);
    beginNavigating();
}

void ViewCamera::zoom(double factor) {
    _orbit.zoom(factor);
    beginNavigating();
}

void ViewCamera::zoomAt(const Pixel& pixel, double factor) {
    _orbit.pan((factor - 1) * (pixel - _orbit.size / 2));
    zoom(factor);
}

void ViewCamera::frameAll() {
    _orbit.roll = 0;
    _sceneCamera.reset();
    _framesDomain = true;
    _orbit.fieldOfView = _axisView.isEmpty() ? kPerspectiveFieldOfView : kAxisViewFieldOfView;
    refit();
}

void ViewCamera::frame(const Box& box) {
    _sceneCamera.reset();
    _orbit.frame(box);
    _orbit.zoom(2);
    beginNavigating();
}

void ViewCamera::lookFrom(double azimuth, double elevation) {
    lookAlong({}, azimuth, elevation);
}

void ViewCamera::lookAlong(const QString& name, double azimuth, double elevation) {
    _sceneCamera.reset();
    _orbit.roll = 0;
    _axisView = name;
    _orbit = withFieldOfView(_orbit, name.isEmpty() ? kPerspectiveFieldOfView : kAxisViewFieldOfView);
    _orbit.azimuth = azimuth;
    _orbit.elevation = elevation;
    refit();
}

void ViewCamera::lookThroughCamera() {
    const Scene& scene = _document.scene();
    const std::optional<Item> item = _document.selection();
    _sceneCamera = item && item->group == GroupId::Cameras ? scene.cameras[item->index].name : "";
    _axisView.clear();
    _framesDomain = false;
    refit();
}

void ViewCamera::followScene() {
    // The view holds still while the domain is dragged.
    const Box domain = VoxelGrid::of(_document.scene().domain).bounds();
    if (!std::exchange(_domain, domain).isApprox(domain))
        _framesDomain = false;
    if (_sceneCamera)
        refit();
}

void ViewCamera::refit() {
    if (_framesDomain)
        _orbit.frame(_domain);
    if (const std::optional<QRectF> area = renderedArea()) {
        // Shake would be keyed into a camera that is being moved.
        const FrameContents* blasts = _baked && !_locked ? &_baked->contents() : nullptr;
        Camera camera =
            CameraPath(_document.scene(), sceneCamera(), blasts, ReadFile::Never).at(_frame).toCamera();
        camera.lens *= area->width() / _orbit.size.x();
        _orbit = OrbitCamera::through(camera, _orbit.size);
    }
    Q_EMIT changed();
}

const Camera* ViewCamera::sceneCamera() const {
    const Scene& scene = _document.scene();
    if (!_sceneCamera || scene.cameras.empty())
        return nullptr;
    const auto named = std::ranges::find(
        scene.cameras, _sceneCamera->empty() ? scene.render.camera : *_sceneCamera, &Camera::name);
    return named != scene.cameras.end() ? &*named : scene.cameras.data();
}

void ViewCamera::setLocked(bool locked) {
    _locked = locked;
    if (locked && !_sceneCamera)
        lookThroughCamera();
    else
        refit();
}

void ViewCamera::setFrame(int frame, std::shared_ptr<const Frame> baked) {
    _frame = frame;
    _baked = std::move(baked);
    if (_sceneCamera)
        refit();
}

/// One unbroken move is one undo entry.
void ViewCamera::moveSceneCamera(int index) {
    if (!isMoving())
        _gesture = _document.newGesture();
    _document.tryEdit(
        tr("Move Camera"),
        [&](Scene& scene) {
            moveCamera(scene.cameras[index], _document.timing(), _document.timing().clockAt(_frame),
                       _orbit.toCamera(), false);
        },
        _gesture);
}

void ViewCamera::beginNavigating() {
    if (const Camera* camera = sceneCamera(); _locked && camera != nullptr && camera->file.empty()) {
        moveSceneCamera(int(camera - _document.scene().cameras.data()));
    } else {
        _sceneCamera.reset();
        _orbit.roll = 0;
    }
    _framesDomain = false;
    _motionDebounce.start();
    Q_EMIT changed();
}

} // namespace brisance
