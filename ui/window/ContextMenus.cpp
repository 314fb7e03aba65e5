#include "ui/common/Theme.h"
#include "ui/document/Edits.h"
#include "ui/panels/Outliner.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"

namespace brisance {

namespace {

/// The addition and the move to that pixel are one undo entry.
void addAt(MainWindow& window, const QPoint& cursor, bool isProbe,
           const std::function<void(Document&)>& add) {
    Workspace& workspace = window.workspace();
    Document& document = workspace.document;
    const std::optional<Support> support =
        supportAt(window.viewport(), Pixel(cursor.x(), cursor.y()), {}, isProbe);
    document.undoStack().beginMacro(QMenu::tr("Add"));
    add(document);
    if (support)
        document.tryEdit({}, [&](Scene& scene) {
            restItems(scene, workspace.stages.library(), document.selected(), *support, 0);
        });
    document.undoStack().endMacro();
}

void showViewportMenu(MainWindow& window, const QPoint& cursor) {
    auto* menu = new QMenu(&window);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](const char* name, const char* icon, const QString& text,
                           const std::function<void(Document&)>& add) {
        addCommand(*menu, {name, text, {}, icon},
                   [&window, cursor, add, isProbe = name == std::string_view("here.probe")] {
                       addAt(window, cursor, isProbe, add);
                   });
    };
    offer("here.charge", "charges", QMenu::tr("Add a Charge Here"),
          [](Document& document) { addCharge(document, ShapeType::Sphere); });
    offer("here.box", "objects", QMenu::tr("Add a Box Here"),
          [](Document& document) { addObject(document, ShapeType::Cuboid); });
    offer("here.window", "objects", QMenu::tr("Add a Window Here"), addWindow);
    offer("here.probe", "probes", QMenu::tr("Add a Probe Here"), addProbe);
    menu->addActions(commandsNamed(window,
                                   {"", "copy", "paste", "duplicate", "delete", "hide", "disable", "ground",
                                    "", "frameSelection", "frameAll", "cameraToView", "fitDomain"},
                                   menu));
    menu->popup(window.viewport().mapToGlobal(cursor));
}

} // namespace

void addContextMenus(MainWindow& window) {
    Outliner& outliner = window.outliner();
    outliner.addActions(commandsNamed(window,
                                      {"rename", "duplicate", "copy", "paste", "delete", "", "hide",
                                       "showAll", "disable", "", "relink", "reload", "", "frameSelection"},
                                      &outliner));
    QObject::connect(&window.tool(), &EditTool::menuRequested, &window,
                     [&window](const QPoint& cursor) { showViewportMenu(window, cursor); });
}

} // namespace brisance
