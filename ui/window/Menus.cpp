#include "ui/window/Menus.h"

#include "ui/document/Edits.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Theme.h"

#include <QApplication>
#include <QMenuBar>
#include <QMessageBox>
#include <QToolBar>
#include <QToolButton>

namespace brisance {
namespace {

class MenuBuilder {
    Q_DECLARE_TR_FUNCTIONS(MenuBuilder)
public:
    explicit MenuBuilder(MainWindow& window)
        : _window(window), _workspace(window.workspace()), _document(_workspace.document) {}

    void build() {
        addFileMenu();
        addEditMenu();
        addAddMenu();
        addViewMenu();
        addSimulationMenu();
        addHelpMenu();
        addToolBar();
    }

private:
    QMenu& addMenu(const QString& title) { return *_window.menuBar()->addMenu(title); }

    /// Whatever is half typed in the inspector is taken first, so that Save and Simulate see it.
    QAction* add(QMenu& menu, const QString& name, const QString& text, const QKeySequence& keys,
                 const std::function<void()>& run, const char* icon = nullptr) {
        QAction* action = menu.addAction(text, keys, &_window, [run] {
            if (QWidget* typing = QApplication::focusWidget();
                typing != nullptr && typing->inherits("QLineEdit"))
                typing->clearFocus();
            run();
        });
        action->setObjectName(name);
        if (icon != nullptr)
            action->setIcon(themeIcon(icon));
        return action;
    }

    void addFileMenu() {
        FileCommands* files = &_window.files();
        QMenu& menu = addMenu(tr("&File"));
        add(menu, "new", tr("&New"), QKeySequence::New, [files] { files->newScene(); });
        add(
            menu, "open", tr("&Open…"), QKeySequence::Open, [files] { files->open(); }, "open");
        add(menu, "save", tr("&Save"), QKeySequence::Save, [files] { files->save(); });
        add(menu, "saveAs", tr("Save &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, [files] { files->saveAs(); });
        menu.addSeparator();
        add(
            menu, "import", tr("&Import Mesh…"), Qt::CTRL | Qt::Key_I,
            [files] { files->importMesh(GroupId::Objects); }, "import");
        add(
            menu, "export", tr("&Export…"), Qt::CTRL | Qt::Key_E, [files] { files->exportShot(); }, "export");
        add(
            menu, "render", tr("&Render…"), Qt::Key_F12, [files] { files->renderShot(); }, "render");
        menu.addSeparator();
        add(menu, "quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [&window = _window] { window.close(); });
    }

    void addEditMenu() {
        QMenu& menu = addMenu(tr("&Edit"));
        QAction* undo = _document.undoStack().createUndoAction(&_window);
        QAction* redo = _document.undoStack().createRedoAction(&_window);
        undo->setShortcut(QKeySequence::Undo);
        redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
        menu.addActions({undo, redo});
        menu.addSeparator();
        Workspace* w = &_workspace;
        QAction* duplicate = add(menu, "duplicate", tr("D&uplicate"), Qt::CTRL | Qt::Key_D,
                                 [w] { duplicateSelection(w->document); });
        QAction* remove = add(
            menu, "delete", tr("&Delete"), QKeySequence::Delete, [w] { deleteSelection(w->document); },
            "delete");
        QAction* key = add(
            menu, "key", tr("Set &Key at Playhead"), Qt::Key_K,
            [w] {
                if (const auto& item = w->document.selection())
                    setKey(w->document, item->index, w->playhead.time());
            },
            "keys");
        QObject::connect(&_document, &Document::selectionChanged, &_window, [=] {
            const auto& item = w->document.selection();
            duplicate->setEnabled(isListItem(item));
            remove->setEnabled(isListItem(item));
            key->setEnabled(item && item->group == GroupId::Objects);
        });
    }

    QMenu* addShapeMenu(QMenu& parent, GroupId role, void (*addShape)(Document&, ShapeType)) {
        const Group& group = groupOf(role);
        QMenu& menu = *parent.addMenu(themeIcon(group.key), QString::fromStdString(group.label));
        const std::vector<std::string>& types = group.find("shape.type")->choices;
        for (int type = 0; type < int(ShapeType::Mesh); ++type) {
            QString text = QString::fromStdString(types[type]);
            add(menu, QString::fromStdString("add." + group.key + "." + types[type]),
                text.replace(0, 1, text[0].toUpper()), {},
                [&document = _document, addShape, type] { addShape(document, ShapeType(type)); });
        }
        menu.addSeparator();
        add(menu, QString::fromStdString("add." + group.key + ".mesh"), tr("From a Mesh…"), {},
            [&files = _window.files(), role] { files.importMesh(role); });
        return &menu;
    }

    void addAddMenu() {
        QMenu& menu = addMenu(tr("&Add"));
        _shapeMenus = {addShapeMenu(menu, GroupId::Charges, addCharge),
                       addShapeMenu(menu, GroupId::Objects, addObject)};
        add(
            menu, "add.probe", tr("Probe"), {}, [&document = _document] { addProbe(document); }, "probes");
        add(
            menu, "add.camera", tr("Camera"), {},
            [&document = _document, &view = _window.viewport()] {
                document.select({});
                setCamera(document, view.camera().toCamera());
            },
            "cameras")
            ->setToolTip(tr("Add a camera that sees what you see now"));
    }

    void addViewMenu() {
        ViewportWidget* view = &_window.viewport();
        QMenu& menu = addMenu(tr("&View"));
        add(menu, "frameAll", tr("Frame &All"), Qt::Key_Home, [view] { view->frameAll(); });
        add(menu, "frameSelection", tr("Frame &Selection"), Qt::Key_F, [view] { view->frameSelection(); });
        add(menu, "front", tr("&Front"), Qt::Key_1, [view] { view->lookFrom(0, 0); });
        add(menu, "side", tr("S&ide"), Qt::Key_3, [view] { view->lookFrom(90, 0); });
        add(menu, "top", tr("&Top"), Qt::Key_7, [view] { view->lookFrom(0, 90); });
        menu.addSeparator();
        add(menu, "throughCamera", tr("Through the &Camera"), Qt::Key_0,
            [view] { view->lookThroughCamera(); });
        add(menu, "cameraToView", tr("&Move Camera Here"), Qt::CTRL | Qt::Key_0,
            [&document = _document, view] {
                if (const auto& item = document.selection();
                    !document.scene().cameras.empty() && (!item || item->group != GroupId::Cameras))
                    document.select(Item{GroupId::Cameras});
                setCamera(document, view->camera().toCamera());
            });
        menu.addSeparator();
        const auto addToggle = [&](const char* name, const QString& text, Qt::Key key, const char* icon,
                                   const QString& tip, void (ViewportWidget::*show)(bool), bool shown) {
            QAction* action = add(
                menu, name, text, key, [] {}, icon);
            action->setCheckable(true);
            action->setChecked(shown);
            action->setToolTip(QString("%1 (%2)").arg(tip, QKeySequence(key).toString()));
            QObject::connect(action, &QAction::toggled, view, show);
        };
        addToggle("fire", tr("Fi&re"), Qt::Key_B, "fire", tr("Show the fireball and its smoke"),
                  &ViewportWidget::showFire, true);
        addToggle("dust", tr("&Dust"), Qt::Key_D, "dust", tr("Show the dust"), &ViewportWidget::showDust,
                  true);
        addToggle("preview", tr("Refractio&n"), Qt::Key_R, "refraction",
                  tr("A live ray-traced preview, in which the shock bends light"),
                  &ViewportWidget::showPreview, false);
        addToggle("voxels", tr("&Voxels"), Qt::Key_V, "domain",
                  tr("Show the objects as the solver sees them"), &ViewportWidget::showVoxels, false);
    }

    void addSimulationMenu() {
        Baker* baker = &_workspace.baker;
        QMenu& menu = addMenu(tr("&Simulation"));
        QAction* start = add(
            menu, "simulate", tr("&Simulate"), Qt::CTRL | Qt::Key_Return, [baker] { baker->start(); },
            "simulate");
        QAction* stop = add(
            menu, "stop", tr("S&top"), Qt::Key_Escape, [baker] { baker->stop(); }, "stop");
        start->setToolTip(tr("Run the solver, or go on from where it stopped (Ctrl+Return)"));
        QObject::connect(baker, &Baker::changed, &_window, [=] {
            start->setEnabled(!baker->isRunning());
            stop->setEnabled(baker->isRunning());
        });
        menu.addSeparator();
        menu.addActions(_window.timeline().actions());
    }

    void addHelpMenu() {
        QMenu& menu = addMenu(tr("&Help"));
        add(menu, "mouse", tr("&Mouse Controls"), QKeySequence::HelpContents, [&window = _window] {
            QMessageBox::about(&window, tr("Mouse Controls"),
                               tr("<table cellspacing=6><tr><td>Select<td>Click a shape"
                                  "<tr><td>Move<td>Drag it or an arrow; Ctrl snaps"
                                  "<tr><td>Orbit<td>Drag empty space, Alt+drag, or middle drag"
                                  "<tr><td>Pan<td>Right drag, or Shift+drag"
                                  "<tr><td>Zoom<td>Wheel</table>"));
        });
        add(menu, "about", tr("&About Brisance"), {}, [&window = _window] {
            QMessageBox::about(
                &window, tr("About Brisance"),
                tr("<b>Brisance %1</b><p>Explosions as compressible flow, after <i>Animating Explosions</i> "
                   "by Yngve, "
                   "O'Brien and Hodgins.<p>It makes pictures. It is not for engineering or safety decisions.")
                    .arg(QApplication::applicationVersion()));
        });
    }

    void addToolBar() {
        QToolBar& bar = *_window.addToolBar(tr("Tools"));
        bar.setMovable(false);
        bar.toggleViewAction()->setVisible(false);
        bar.setIconSize({18, 18});
        bar.setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        const auto put = [&](const char* name) {
            auto* action = _window.findChild<QAction*>(name);
            action->setIconText(action->iconText().remove(tr(" Mesh")).remove("…"));
            bar.addAction(action);
            bar.widgetForAction(action)->setObjectName(action->objectName());
        };
        put("import");
        for (QMenu* menu : _shapeMenus) {
            bar.addAction(menu->menuAction());
            static_cast<QToolButton*>(bar.widgetForAction(menu->menuAction()))
                ->setPopupMode(QToolButton::InstantPopup);
        }
        put("add.probe");
        put("add.camera");
        bar.addSeparator();
        put("simulate");
        put("stop");
        bar.addSeparator();
        for (const char* layer : {"fire", "dust", "preview", "voxels"})
            put(layer);
        bar.addSeparator();
        put("render");
        put("export");
    }

    MainWindow& _window;
    Workspace& _workspace;
    Document& _document;
    std::vector<QMenu*> _shapeMenus;
};

} // namespace

void buildMenus(MainWindow& window) {
    MenuBuilder(window).build();
}

} // namespace brisance
