#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "render/camera/OrbitCamera.h"
#include "ui/common/Delay.h"
#include "ui/document/Document.h"
#include <QRectF>

namespace brisance {

/// Where the artist looks from. Viewports that stand side by side share one.
class ViewCamera : public QObject {
    Q_OBJECT
public:
    explicit ViewCamera(Document& document);

    const OrbitCamera& lens() const { return _orbit; }
    /// A camera of the scene that would see the same.
    Camera toCamera() const;
    /// True until shortly after the artist last moved it.
    bool isMoving() const { return _motionDebounce.isActive(); }
    /// The axis view or the camera that it looks through; empty for any other view.
    QString caption() const;
    /// What a render would hold, while it looks through a camera.
    std::optional<QRectF> renderedArea() const;

    void resize(const Pixel& size);
    void orbit(const Pixel& drag);
    void pan(const Pixel& drag);
    void zoom(double factor);
    /// What is at that pixel stays there.
    void zoomAt(const Pixel& pixel, double factor);
    void frameAll();
    void frame(const Box& box);
    void lookFrom(double azimuth, double elevation);
    /// The same, nearly orthographic, until the next orbit.
    void lookAlong(const QString& name, double azimuth, double elevation);
    /// Follows the selected camera, or else the one that renders, until the artist moves the view.
    void lookThroughCamera();
    /// While it is locked, moving the view moves the camera that it looks through.
    void setLocked(bool locked);
    /// The frame at which cameras stand, and the baked one in view, whose blasts shake them.
    void setFrame(int frame, std::shared_ptr<const Frame> baked);

Q_SIGNALS:
    void changed();

private:
    void followScene();
    void refit();
    void beginNavigating();
    const Camera* sceneCamera() const;
    void moveSceneCamera(int index);

    Document& _document;
    OrbitCamera _orbit;
    Box _domain;
    bool _framesDomain = true; ///< Until the artist moves it, it refits when the view is resized.
    QString _axisView;
    bool _locked = false;
    int _gesture = 0;
    int _frame = 0;
    std::shared_ptr<const Frame> _baked;
    std::optional<std::string> _sceneCamera; ///< A camera's name, or empty for the one that renders.
    Delay _motionDebounce{250};              ///< ms; longer than the gap between notches of a wheel.
};

} // namespace brisance
