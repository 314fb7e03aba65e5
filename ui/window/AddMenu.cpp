#include "ui/common/Dialogs.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"

namespace brisance {

namespace {

void addShapeMenu(QMenu& parent, MainWindow& window, GroupId role, void (*addShape)(Document&, ShapeType)) {
    const Group& group = groupOf(role);
    const QString name = QString::fromStdString("add." + group.key);
    QMenu& menu = *parent.addMenu(themeIcon(group.key), QString::fromStdString(group.label));
    menu.menuAction()->setObjectName(name);
    Document* document = &window.workspace().document;
    const std::vector<std::string>& types = group.find("shape.type")->choices;
    for (int type = 0; type < int(ShapeType::Mesh); ++type)
        addCommand(menu, {name + "." + QString::fromStdString(types[type]), capitalised(types[type])},
                   [=] { addShape(*document, ShapeType(type)); });
    if (role == GroupId::Objects)
        addCommand(menu, {"add.window", QMenu::tr("Glass Window")}, [=] { addWindow(*document); });
    menu.addSeparator();
    addCommand(menu, {name + ".mesh", QMenu::tr("From a Mesh…")},
               [&window, role] { window.files().importMesh(role); });
}

void addForceMenu(QMenu& parent, Workspace* workspace) {
    QMenu& menu = *parent.addMenu(themeIcon("forces"), QMenu::tr("Force"));
    menu.menuAction()->setObjectName("add.forces");
    const QStringList purposes{QMenu::tr("blow it one way"),
                               QMenu::tr("lead it along a curve"),
                               QMenu::tr("spin it"),
                               QMenu::tr("draw it to a point"),
                               QMenu::tr("slow it"),
                               QMenu::tr("roughen it"),
                               QMenu::tr("keep it in a shape"),
                               QMenu::tr("more fire"),
                               QMenu::tr("less fire and smoke")};
    const std::vector<std::string>& types = groupOf(GroupId::Forces).find("type")->choices;
    for (int type = 0; type < int(types.size()); ++type)
        addCommand(
            menu,
            {"add.forces." + QString::fromStdString(types[type]),
             capitalised(types[type]) + ": " + purposes[type]},
            [=] { addForce(workspace->document, ForceType(type), workspace->stages.facts().effectSize); });
}

} // namespace

void fillAddMenu(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    addShapeMenu(menu, window, GroupId::Charges, addCharge);
    addShapeMenu(menu, window, GroupId::Objects, addObject);
    addForceMenu(menu, &window.workspace());
    addCommand(
        menu,
        {"add.probe", QMenu::tr("Probe"), {}, "probes", QMenu::tr("Add a point whose pressure is plotted")},
        [=] { addProbe(*document); });
    addCommand(menu,
               {"add.effect",
                QMenu::tr("Effect from a Baked Scene…"),
                {},
                "effects",
                QMenu::tr("Place another scene's bake in this shot, from the playhead on")},
               [document, &window] {
                   if (const Path file = askForSceneToOpen(&window, document->file()); !file.empty())
                       addEffect(*document, file);
               });
    QAction* again = addCommand(menu,
                                {"add.effect.again",
                                 QMenu::tr("This Bake Again"),
                                 {},
                                 "effects",
                                 QMenu::tr("Place a copy of this scene's bake in it, from the playhead on")},
                                [&window] { window.takes().placeAgain(); });
    QObject::connect(&window.workspace().baker, &Baker::changed, &menu,
                     [again, &window] { again->setEnabled(window.takes().canKeep()); });
    addCommand(menu,
               {"add.camera",
                QMenu::tr("Camera"),
                {},
                "cameras",
                QMenu::tr("Add a camera that sees what you see now")},
               [document, &window] {
                   document->select({});
                   setCamera(*document, window.camera().toCamera());
               });
    addCommand(menu, {"add.camera.file", QMenu::tr("Camera from a File…"), {}, "cameras"},
               [document, &window] {
                   if (const Path file = askForMesh(&window); !file.empty())
                       addCameraFrom(*document, file);
               });
}

} // namespace brisance
