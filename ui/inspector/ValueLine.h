#pragma once // Internal: see app/api.

#include <QLineEdit>
#include <optional>

namespace brisance {

/// A field of the inspector. It leaves Undo to the scene unless something is being typed, and can be dragged
/// sideways when it is not being typed in.
class ValueLine : public QLineEdit {
    Q_OBJECT
public:
    explicit ValueLine(bool draggable);

    /// Text that the artist is typing is left as it is.
    void showValue(const std::string& text);

Q_SIGNALS:
    void typed(const QString& text);
    void dragBegan();
    /// From where the drag began. Shift makes each count for a tenth.
    void dragged(double pixels);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    void leaveEditing();

    bool _draggable;
    QString _shown;
    std::optional<double> _lastX; ///< While the button is down on a field that is not being typed in.
    bool _dragging = false;
    double _draggedPixels = 0;
};

} // namespace brisance
