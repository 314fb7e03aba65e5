#pragma once // Internal: see app/api.

#include "ui/view/ViewCamera.h"

namespace brisance {

/// Turns the mouse into orbits, pans and zooms. Blender's buttons and Maya's do not clash, so both work.
class Navigator : public QObject {
public:
    /// Watches the viewport, which owns it.
    Navigator(ViewCamera& camera, QWidget& viewport);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class Gesture { None, Orbit, Pan, Zoom };
    static Gesture gestureFor(Qt::MouseButton button, Qt::KeyboardModifiers modifiers);
    void follow(const QPointF& cursor);

    ViewCamera& _camera;
    Gesture _gesture = Gesture::None;
    QPointF _cursor;
    bool _moved = false;
};

} // namespace brisance
