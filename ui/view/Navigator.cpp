#include "ui/view/Navigator.h"

#include "ui/common/Mouse.h"

#include <QMouseEvent>
#include <QWidget>

namespace brisance {
namespace {

// Each zooms by a factor of e. One notch of a wheel is 120 units, and so zooms by 14%.
constexpr double kZoomWheelUnits = 900;
constexpr double kZoomDragPixels = 250;

} // namespace

Navigator::Navigator(ViewCamera& camera, QWidget& viewport) : QObject(&viewport), _camera(camera) {
    viewport.installEventFilter(this);
}

Navigator::Gesture Navigator::gestureFor(Qt::MouseButton button, Qt::KeyboardModifiers modifiers) {
    const bool alt = modifiers.testFlag(Qt::AltModifier);
    if (button == Qt::LeftButton && !alt)
        return Gesture::None;
    if (modifiers.testFlag(Qt::ShiftModifier) || (alt && button == Qt::MiddleButton))
        return Gesture::Pan;
    if (modifiers.testFlag(Qt::ControlModifier) || (alt && button == Qt::RightButton))
        return Gesture::Zoom;
    return Gesture::Orbit;
}

bool Navigator::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonDblClick) {
        const auto* mouse = static_cast<QMouseEvent*>(event);
        _gesture = gestureFor(mouse->button(), mouse->modifiers());
        _cursor = mouse->position();
        _moved = false;
    } else if (event->type() == QEvent::MouseButtonRelease) {
        _gesture = Gesture::None;
    } else if (event->type() == QEvent::MouseMove && _gesture != Gesture::None) {
        follow(static_cast<QMouseEvent*>(event)->position());
    } else if (event->type() == QEvent::Wheel) {
        const auto* wheel = static_cast<QWheelEvent*>(event);
        _camera.zoomAt({wheel->position().x(), wheel->position().y()},
                       std::exp(-wheel->angleDelta().y() / kZoomWheelUnits));
        return true;
    }
    return false;
}

void Navigator::follow(const QPointF& cursor) {
    _moved = _moved || (cursor - _cursor).manhattanLength() > kDragThresholdPixels;
    if (!_moved)
        return;
    const QPointF step = cursor - std::exchange(_cursor, cursor);
    if (_gesture == Gesture::Orbit)
        _camera.orbit({step.x(), step.y()});
    else if (_gesture == Gesture::Pan)
        _camera.pan({step.x(), step.y()});
    else
        _camera.zoom(std::exp((step.y() - step.x()) / kZoomDragPixels));
}

} // namespace brisance
