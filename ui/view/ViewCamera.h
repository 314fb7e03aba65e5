#pragma once

#include "render/OrbitCamera.h"
#include "ui/common/Delay.h"
#include "ui/document/Document.h"
#include <QRectF>

namespace brisance {

/// Where the artist looks from. Viewports that stand side by side share one.
class ViewCamera : public QObject {
    Q_OBJECT
public:
    explicit ViewCamera(Document& document);

    const OrbitCamera& lens() const { return _lens; }
    /// A camera of the scene that would see the same.
    Camera toCamera() const;
    /// Until shortly after the artist last moved it.
    bool isMoving() const { return _untilStill.isActive(); }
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
    /// The same with no perspective to speak of, until the next orbit.
    void lookAlong(const QString& name, double azimuth, double elevation);
    /// Follows the selected camera, or else the one that renders, until the artist moves the view.
    void lookThroughCamera();

Q_SIGNALS:
    void changed();

private:
    void followScene();
    void refit();
    void takeOver();

    Document& _document;
    OrbitCamera _lens;
    Box _domain;
    bool _framesDomain = true; ///< Until the artist moves it, it refits when the view is resized.
    QString _axisView;
    std::optional<std::string> _through; ///< A camera's name, or empty for the one that renders.
    Delay _untilStill{250};
};

} // namespace brisance
