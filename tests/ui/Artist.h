#pragma once

#include "tests/Testing.h"

#include "ui/common/Settings.h"
#include "ui/inspector/ParameterField.h"
#include "ui/panels/Outliner.h"
#include "ui/timeline/TimelineRuler.h"
#include "ui/window/MainWindow.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QTimer>

namespace brisance {

/// Works the real window with the mouse and the keyboard.
class Artist {
public:
    Artist() {
        workspace.document.reset(plainScene());
        window.resize(1280, 800);
        window.show();
        window.activateWindow();
        if (!QTest::qWaitForWindowActive(&window))
            throw Error("The window did not appear");
    }

    /// A bare charge for 25 ms, whose numbers are simpler to know than the starter's.
    static Scene plainScene() {
        Scene scene;
        scene.domain.max.z() = 12;
        scene.render.refraction = 10;
        Charge& charge = scene.charges.emplace_back();
        charge.name = "charge";
        charge.position = {0, 0, 1.5};
        return scene;
    }

    const std::vector<ShownShape>& shapes() { return window.viewport().contents().shapes(); }
    const Scene& scene() const { return workspace.document.scene(); }
    void trigger(const char* action) { window.findChild<QAction*>(action)->trigger(); }
    void press(const QKeySequence& keys) { QTest::keySequence(&window, keys); }

    /// Until meshes, the bake and the frame in view are all done.
    [[nodiscard]] bool settle() {
        return QTest::qWaitFor(
            [&] {
                return workspace.stages.isCurrent() && !workspace.baker.isRunning() &&
                       !window.viewport().contents().isBusy() && workspace.tasks.label().isEmpty();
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

    void selectInOutliner(Item item, Qt::KeyboardModifiers modifiers = {}, int column = Outliner::kName) {
        auto* outliner = window.findChild<Outliner*>();
        QTest::mouseClick(outliner->viewport(), Qt::LeftButton, modifiers,
                          QPoint(outliner->columnViewportPosition(column) + 10,
                                 outliner->visualItemRect(outliner->rowOf(item)).center().y()));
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

    static void dragOn(QWidget& widget, QPoint from, QPoint to, Qt::KeyboardModifiers modifiers = {},
                       Qt::MouseButton button = Qt::LeftButton) {
        QTest::mousePress(&widget, button, modifiers, from);
        for (int step = 1; step <= 5; ++step)
            moveMouse(widget, from + (to - from) * step / 5, button, modifiers);
        QTest::mouseRelease(&widget, button, modifiers, to);
    }

    static void moveMouse(QWidget& widget, QPointF to, Qt::MouseButtons held = {},
                          Qt::KeyboardModifiers modifiers = {}) {
        QMouseEvent move(QEvent::MouseMove, to, widget.mapToGlobal(to), Qt::NoButton, held, modifiers);
        QApplication::sendEvent(&widget, &move);
    }

    void click(const Vec3& point, Qt::KeyboardModifiers modifiers = {},
               Qt::MouseButton button = Qt::LeftButton) {
        QTest::mouseClick(&window.viewport(), button, modifiers, pixelOf(point));
    }

    /// The gizmo's handle of that kind. Of the domain's faces, the high one.
    Handle handle(Handle::Kind kind, int axis) {
        for (const Handle& shown : window.tool().handles())
            if (shown.kind == kind && shown.axis == axis && (kind != Handle::Kind::Face || shown.high))
                return shown;
        throw Error("The gizmo has no such handle");
    }

    /// What the inspector warns of.
    std::string warning() { return window.findChild<QLabel*>("warning")->text().toStdString(); }

    /// Presses the button with that role in the message box that `ask` opens, and returns what it said.
    static std::string answer(QMessageBox::ButtonRole role, const std::function<void()>& ask) {
        std::string said;
        QTimer untilAsked;
        QObject::connect(&untilAsked, &QTimer::timeout, [&] {
            auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
            for (QAbstractButton* button : box != nullptr ? box->buttons() : QList<QAbstractButton*>()) {
                said = box->text().toStdString();
                if (box->buttonRole(button) == role)
                    QTest::mouseClick(button, Qt::LeftButton);
            }
        });
        untilAsked.start(10);
        ask();
        return said;
    }

    void scrubTo(int frame) {
        auto* ruler = window.findChild<TimelineRuler*>();
        dragOn(*ruler, {int(ruler->xOf(workspace.playhead.frame())), 20}, {int(ruler->xOf(frame)), 20});
    }

    QColor colourAt(const Vec3& point) {
        return window.viewport().grabFramebuffer().pixelColor(pixelOf(point));
    }

    /// No test inherits the layout or the recent files of another.
    struct FreshSettings {
        FreshSettings() { Settings().clear(); }
    } fresh;
    MainWindow window;
    Workspace& workspace = window.workspace();
};

} // namespace brisance
