#pragma once

#include "tests/Testing.h"

#include "ui/panels/Outliner.h"
#include "ui/panels/ParameterField.h"
#include "ui/panels/TimelineRuler.h"
#include "ui/window/MainWindow.h"

#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QTimer>

namespace brisance {

/// Works the real window with the mouse and the keyboard.
class Artist {
public:
    Artist() {
        window.resize(1280, 800);
        window.show();
        window.activateWindow();
        if (!QTest::qWaitForWindowActive(&window))
            throw Error("The window did not appear");
    }

    const Scene& scene() const { return workspace.document.scene(); }
    void trigger(const char* action) { window.findChild<QAction*>(action)->trigger(); }
    void press(const QKeySequence& keys) { QTest::keySequence(&window, keys); }

    /// Until meshes, the bake and the frame in view are all done.
    [[nodiscard]] bool settle() {
        return QTest::qWaitFor(
            [&] {
                return workspace.stages.isCurrent() && !workspace.baker.isRunning() &&
                       !window.feed().isBusy() && !window.viewport().splats().isBusy() &&
                       !window.viewport().preview().isBusy();
            },
            120000);
    }

    /// Triggers an action that asks for a file, and answers it.
    void triggerAndChoose(const char* action, const Path& file) {
        QTimer::singleShot(0, [&] {
            auto* dialog = qobject_cast<QFileDialog*>(QApplication::activeModalWidget());
            dialog->findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(file.string()));
            static_cast<QDialog*>(dialog)->accept();
        });
        trigger(action);
        window.activateWindow();
    }

    void selectInOutliner(Item item) {
        auto* outliner = window.findChild<Outliner*>();
        QTest::mouseClick(outliner->viewport(), Qt::LeftButton, {},
                          outliner->visualItemRect(outliner->rowOf(item)).center());
    }

    /// The inspector's nth control of that kind for a parameter.
    template <class Control>
    Control* control(const char* key, int nth = 0) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        auto* field = window.findChild<ParameterField*>(key);
        if (field == nullptr)
            throw Error(std::string("The inspector does not show ") + key);
        return field->findChildren<Control*>().at(nth);
    }

    void type(const char* key, const QString& text, int component = 0) {
        auto* line = control<QLineEdit>(key, component);
        line->selectAll();
        QTest::keyClicks(line, text);
        QTest::keyClick(line, Qt::Key_Return);
    }

    static void choose(QComboBox* box, const QString& text) {
        for (int i = 0; i < box->count() && box->currentText() != text; ++i)
            QTest::keyClick(box, box->findText(text) > box->currentIndex() ? Qt::Key_Down : Qt::Key_Up);
    }

    QPoint pixelOf(const Vec3& point) {
        const Pixel pixel = window.viewport().camera().project(point);
        return QPointF(pixel.x(), pixel.y()).toPoint();
    }

    /// In the viewport, from one point of the world to another.
    void drag(const Vec3& from, const Vec3& to, Qt::KeyboardModifiers modifiers = {}) {
        window.viewport().repaint();
        dragOn(window.viewport(), pixelOf(from), pixelOf(to), modifiers);
    }

    static void dragOn(QWidget& widget, QPoint from, QPoint to, Qt::KeyboardModifiers modifiers = {}) {
        QTest::mousePress(&widget, Qt::LeftButton, modifiers, from);
        for (int step = 1; step <= 5; ++step) {
            const QPointF at = from + (to - from) * step / 5;
            QMouseEvent move(QEvent::MouseMove, at, widget.mapToGlobal(at), Qt::NoButton, Qt::LeftButton,
                             modifiers);
            QApplication::sendEvent(&widget, &move);
        }
        QTest::mouseRelease(&widget, Qt::LeftButton, modifiers, to);
    }

    void scrubTo(int frame) {
        auto* ruler = window.findChild<TimelineRuler*>();
        dragOn(*ruler, {int(ruler->xOf(workspace.playhead.frame())), 20}, {int(ruler->xOf(frame)), 20});
    }

    QColor colourAt(const Vec3& point) {
        return window.viewport().grabFramebuffer().pixelColor(pixelOf(point));
    }

    MainWindow window;
    Workspace& workspace = window.workspace();
};

} // namespace brisance
