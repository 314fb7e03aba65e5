#include "core/support/Error.h"
#include "ui/document/Edits.h"
#include "ui/document/Items.h"
#include "ui/document/SelectionEdits.h"
#include "ui/document/Transforms.h"
#include "ui/panels/Outliner.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include "ui/window/StatusLine.h"
#include <QActionGroup>
#include <QApplication>
#include <QClipboard>

namespace brisance {

namespace {

void addTools(QMenu& menu, ViewOptions* options) {
    auto* group = new QActionGroup(&menu);
    const auto add = [&](Tool tool, const Command& command) {
        QAction* action = group->addAction(addSwitch(menu, command, [=](bool) { options->setTool(tool); }));
        action->setChecked(options->tool() == tool);
    };
    add(Tool::Move, {"tool.move", QMenu::tr("&Move Tool"), Qt::Key_W, "move", QMenu::tr("Move")});
    add(Tool::Rotate, {"tool.rotate", QMenu::tr("R&otate Tool"), Qt::Key_E, "rotate", QMenu::tr("Rotate")});
    add(Tool::Scale, {"tool.scale", QMenu::tr("Sca&le Tool"), Qt::Key_R, "scale", QMenu::tr("Scale")});
    add(Tool::Place, {"tool.place", QMenu::tr("Place Tool"), Qt::Key_P, "place",
                      QMenu::tr("Place: click a surface to stand the selection on it")});
    addSwitch(menu,
              {"snap", QMenu::tr("&Snap"), Qt::Key_N, "snap",
               QMenu::tr("Snap to half a grid square, 15° and tenths. Ctrl does the opposite")},
              [=](bool on) { options->setSnapping(on); });
}

void addClipboard(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    const auto copy = [=] {
        QApplication::clipboard()->setText(QString::fromStdString(copySelection(*document)));
    };
    addCommand(menu, {"cut", QMenu::tr("Cu&t"), QKeySequence::Cut}, [=] {
        copy();
        deleteSelection(*document);
    });
    addCommand(menu, {"copy", QMenu::tr("&Copy"), QKeySequence::Copy}, copy);
    addCommand(menu, {"paste", QMenu::tr("&Paste"), QKeySequence::Paste}, [document, &window] {
        try {
            pasteItems(*document, QApplication::clipboard()->text().toStdString());
        } catch (const Error&) {
            window.status().report(QMenu::tr("Nothing was pasted: the clipboard holds no part of a scene."));
        }
    });
    addCommand(menu, {"duplicate", QMenu::tr("D&uplicate"), Qt::CTRL | Qt::Key_D},
               [=] { duplicateSelection(*document); });
    addCommand(menu, {"delete", QMenu::tr("&Delete"), QKeySequence::Delete, "delete"},
               [=] { deleteSelection(*document); });
}

void addItemCommands(QMenu& menu, MainWindow& window) {
    Workspace* w = &window.workspace();
    Document* document = &w->document;
    addCommand(menu, {"rename", QMenu::tr("Re&name"), Qt::Key_F2},
               [&window] { window.outliner().renameSelection(); });
    addCommand(menu, {"hide", QMenu::tr("&Hide or Show"), Qt::Key_H, "shown"},
               [=] { toggleFlag(*document, document->selected(), "hidden"); });
    addCommand(menu, {"showAll", QMenu::tr("Show All"), Qt::ALT | Qt::Key_H},
               [=] { showAllItems(*document); });
    addCommand(menu, {"disable", QMenu::tr("Disa&ble or Enable"), Qt::SHIFT | Qt::Key_H, "enabled"},
               [=] { toggleFlag(*document, document->selected(), "enabled"); });
    addCommand(menu, {"ground", QMenu::tr("Stand on the &Ground"), Qt::Key_G, "place"}, [=] {
        document->tryEdit(QMenu::tr("Stand on the Ground"), [=](Scene& scene) {
            standOnGround(scene, w->stages.library(), document->selected(), w->playhead.time());
        });
    });
    addCommand(menu, {"key", QMenu::tr("Set &Key at Playhead"), Qt::Key_K, "keys"},
               [=] { setKeys(*document, w->playhead.time()); });
    addCommand(menu, {"relink", QMenu::tr("Rel&ink Mesh…"), {}, "open"},
               [&window] { window.files().relinkMesh(); });
    addCommand(menu, {"reload", QMenu::tr("Reload Meshes"), Qt::Key_F5}, [w, &window] {
        w->stages.refresh();
        window.status().report(QMenu::tr("Meshes whose files have changed are read again."));
    });
    addCommand(menu, {"fitDomain", QMenu::tr("&Fit Domain to Scene"), {}, "fit"},
               [w] { w->fitDomainToScene(); });
}

void enableForSelection(MainWindow& window) {
    const Document& document = window.workspace().document;
    const auto enable = [&](const QStringList& names, bool enabled) {
        for (QAction* action : commandsNamed(*window.menuWidget(), names, nullptr))
            action->setEnabled(enabled);
    };
    const auto has = [&](GroupId group) {
        return std::ranges::count(document.selected(), group, &Item::group) > 0;
    };
    enable({"cut", "copy", "duplicate", "delete", "rename"}, !selectedListItems(document).empty());
    enable({"hide", "disable", "ground"},
           has(GroupId::Charges) || has(GroupId::Objects) || has(GroupId::Effects) || has(GroupId::Forces));
    enable({"key"}, has(GroupId::Charges) || has(GroupId::Objects) || has(GroupId::Cameras));
    enable({"relink"}, !selectedMeshes(document).empty());
}

} // namespace

void fillEditMenu(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    QAction* undo = document->undoStack().createUndoAction(&menu);
    QAction* redo = document->undoStack().createRedoAction(&menu);
    undo->setShortcut(QKeySequence::Undo);
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    undo->setIconText(QMenu::tr("Undo"));
    redo->setIconText(QMenu::tr("Redo"));
    menu.addActions({undo, redo});
    menu.addSeparator();
    addClipboard(menu, window);
    addCommand(menu, {"selectAll", QMenu::tr("Select &All"), QKeySequence::SelectAll},
               [=] { document->setSelected(listItems(document->scene())); });
    addCommand(menu, {"selectNone", QMenu::tr("Select None"), Qt::CTRL | Qt::SHIFT | Qt::Key_A},
               [=] { document->select({}); });
    menu.addSeparator();
    addItemCommands(menu, window);
    menu.addSeparator();
    addTools(menu, &window.options());
    for (const auto signal : {&Document::selectionChanged, &Document::sceneChanged})
        QObject::connect(document, signal, &menu, [&window] { enableForSelection(window); });
}

} // namespace brisance
