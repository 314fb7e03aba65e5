#pragma once // Internal: see app/api.

#include "ui/tools/Drags.h"
#include "ui/tools/ForceGuides.h"
#include "ui/tools/Placing.h"

namespace brisance {

/// Selecting and moving with the mouse. It lies over the viewport, watches its events, and draws the gizmo.
class EditTool : public QWidget {
    Q_OBJECT
public:
    /// The viewport owns it.
    EditTool(ViewportWidget& viewport, ViewOptions& options);

    /// The selection's gizmo, or the domain's faces.
    std::vector<Handle> handles() const;

Q_SIGNALS:
    /// For a right click, after what is under it has been selected.
    void menuRequested(const QPoint& inViewport);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    struct Dragging {
        Drag drag;
        Scene before;
        int gesture = 0;
        QString readout;
    };

    /// A drag that a panel has asked for, which the next press begins.
    struct Request {
        Drag drag;
        QString hint;
    };

    void request(std::optional<Request> wanted);
    void press(const QMouseEvent& event);
    void mouseMoved(const QMouseEvent& event);
    void release(const QMouseEvent& event);
    bool interceptKeys(QEvent& event);
    void beginDrag(const Drag& drag);
    void updateDrag(Qt::KeyboardModifiers modifiers);
    DragStart dragStart() const;
    Drag placing() const;
    void click(Qt::KeyboardModifiers modifiers);
    void selectWithinBox(Qt::KeyboardModifiers modifiers);
    std::optional<Item> itemAt(const QPointF& cursor) const;

    ViewportWidget& _viewport;
    Workspace& _workspace;
    Document& _document;
    ViewOptions& _options;
    QPointF _pressedAt;
    QPointF _cursor;
    bool _dragged = false;
    bool _selecting = false; ///< The button is down, and a click would select.
    int _hoveredHandle = -1;
    std::optional<Dragging> _dragging;
    std::optional<Request> _request;
    ForceGuides _forceGuides;
};

} // namespace brisance
