#include "ui/inspector/ValueLine.h"

#include "ui/common/Mouse.h"

#include <QKeyEvent>
#include <cmath>
#include <utility>

namespace brisance {

ValueLine::ValueLine(bool draggable) : _draggable(draggable) {
    setMinimumWidth(40);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    leaveEditing();
    connect(this, &QLineEdit::editingFinished, this, [this] {
        if (!isModified())
            return;
        setModified(false);
        Q_EMIT typed(text());
    });
}

void ValueLine::showValue(const std::string& text) {
    _shown = QString::fromStdString(text);
    if (hasFocus() && isModified())
        return;
    setText(_shown);
    setCursorPosition(0);
}

/// A press may start a drag, so it does not give the focus. The release of a click does.
void ValueLine::leaveEditing() {
    setFocusPolicy(Qt::TabFocus);
    setCursor(_draggable ? Qt::SizeHorCursor : Qt::IBeamCursor);
}

bool ValueLine::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if (!isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)))
            return false;
        if (key->key() == Qt::Key_Escape) {
            event->accept();
            return true;
        }
    }
    if (event->type() == QEvent::FocusIn) {
        setFocusPolicy(Qt::StrongFocus);
        setCursor(Qt::IBeamCursor);
    }
    if (event->type() == QEvent::FocusOut)
        leaveEditing();
    return QLineEdit::event(event);
}

/// Return and Escape both hand the keyboard back to the shortcuts.
void ValueLine::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape)
        setText(_shown);
    QLineEdit::keyPressEvent(event);
    if (event->key() == Qt::Key_Escape || event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        clearFocus();
}

void ValueLine::mousePressEvent(QMouseEvent* event) {
    if (hasFocus() || event->button() != Qt::LeftButton)
        return QLineEdit::mousePressEvent(event);
    _lastX = event->globalPosition().x();
    _dragging = false;
    _draggedPixels = 0;
}

void ValueLine::mouseMoveEvent(QMouseEvent* event) {
    if (!_lastX)
        return QLineEdit::mouseMoveEvent(event);
    const double step = event->globalPosition().x() - *_lastX;
    if (!_draggable || (!_dragging && std::abs(step) < kDragThresholdPixels))
        return;
    if (!std::exchange(_dragging, true))
        Q_EMIT dragBegan();
    *_lastX += step;
    _draggedPixels += event->modifiers().testFlag(Qt::ShiftModifier) ? step / 10 : step;
    Q_EMIT dragged(_draggedPixels);
}

void ValueLine::mouseReleaseEvent(QMouseEvent* event) {
    if (!std::exchange(_lastX, std::nullopt))
        return QLineEdit::mouseReleaseEvent(event);
    if (!_dragging && !isReadOnly()) {
        setFocus(Qt::MouseFocusReason);
        selectAll();
    }
}

} // namespace brisance
