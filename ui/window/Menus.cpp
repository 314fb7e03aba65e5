#include "ui/window/Menus.h"

#include "ui/document/Edits.h"
#include "ui/panels/Timeline.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Settings.h"
#include "ui/window/StartPage.h"
#include "ui/window/Theme.h"
#include <QActionGroup>
#include <QMenuBar>

namespace brisance {

namespace {

void addScenesToOpen(QMenu& menu, FileCommands* files) {
    QMenu* fromPreset = menu.addMenu(QMenu::tr("New from &Preset"));
    for (const Sample& preset : presets())
        addCommand(*fromPreset, {"preset." + preset.title, preset.title}, [=] { files->openSample(preset); });
    addCommand(menu, {"open", QMenu::tr("&Open…"), QKeySequence::Open, "open"}, [=] { files->open(); });
    QMenu* recent = menu.addMenu(QMenu::tr("Open Recen&t"));
    QObject::connect(&menu, &QMenu::aboutToShow, recent, [=] {
        recent->clear();
        for (const Path& file : Settings().recentFiles())
            recent->addAction(QString::fromStdString(file.string()).simplified().replace("&", "&&"), recent,
                              [=] { files->open(file); });
        recent->setEnabled(!recent->isEmpty());
    });
}

void fillFileMenu(QMenu& menu, MainWindow& window) {
    FileCommands* files = &window.files();
    addCommand(menu, {"new", QMenu::tr("&New"), QKeySequence::New}, [=] { files->newScene(); });
    addScenesToOpen(menu, files);
    addCommand(menu, {"start", QMenu::tr("Start Page and E&xamples")},
               [&window] { window.startPage().open(); });
    menu.addSeparator();
    addCommand(menu, {"save", QMenu::tr("&Save"), QKeySequence::Save, "save"}, [=] { files->save(); });
    addCommand(menu, {"saveAs", QMenu::tr("Save &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S},
               [=] { files->saveAs(); });
    addCommand(menu, {"collect", QMenu::tr("&Collect Scene…")}, [=] { files->collect(); });
    menu.addSeparator();
    addCommand(menu,
               {"import", QMenu::tr("&Import Mesh…"), Qt::CTRL | Qt::Key_I, "import",
                QMenu::tr("Import a mesh, or drop its file in the viewport")},
               [=] { files->importMesh(GroupId::Objects); })
        ->setIconText(QMenu::tr("Import"));
    addCommand(menu,
               {"export", QMenu::tr("&Export…"), Qt::CTRL | Qt::Key_E, "export",
                QMenu::tr("Write the shot for another program")},
               [=] { files->exportShot(); });
    addCommand(
        menu,
        {"render", QMenu::tr("&Render…"), Qt::Key_F12, "render", QMenu::tr("Render pictures or a movie")},
        [=] { files->renderShot(); });
    menu.addSeparator();
    addCommand(menu, {"quit", QMenu::tr("&Quit"), Qt::CTRL | Qt::Key_Q}, [&window] { window.close(); });
}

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

void fillAddMenu(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    addShapeMenu(menu, window, GroupId::Charges, addCharge);
    addShapeMenu(menu, window, GroupId::Objects, addObject);
    addCommand(
        menu,
        {"add.probe", QMenu::tr("Probe"), {}, "probes", QMenu::tr("Add a point whose pressure is plotted")},
        [=] { addProbe(*document); });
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
}

void addQualities(QMenu& menu, Document* document) {
    const Parameter* quality = groupOf(GroupId::Domain).find("quality");
    auto* group = new QActionGroup(&menu);
    for (const std::string& choice : quality->choices) {
        QAction* action = addCommand(menu,
                                     {QString::fromStdString("quality." + choice),
                                      capitalised(choice),
                                      {},
                                      nullptr,
                                      QString::fromStdString(quality->help)},
                                     [=] {
                                         document->tryEdit(QMenu::tr("Set Quality"), [&](Scene& scene) {
                                             quality->set(scene, {}, choice);
                                         });
                                     });
        action->setCheckable(true);
        group->addAction(action);
    }
    QObject::connect(document, &Document::sceneChanged, group,
                     [=] { group->actions()[int(document->scene().domain.quality)]->setChecked(true); });
}

void fillSimulationMenu(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    Baker* baker = &window.workspace().baker;
    Takes* takes = &window.takes();
    QAction* start = addCommand(menu,
                                {"simulate", QMenu::tr("&Simulate"), Qt::CTRL | Qt::Key_Return, "simulate",
                                 QMenu::tr("Run the solver, or go on from where it paused")},
                                [=] { baker->start(); });
    QAction* pause = addCommand(menu,
                                {"stop", QMenu::tr("&Pause"), Qt::Key_Escape, "pause",
                                 QMenu::tr("Stop the solver, and keep its frames")},
                                [=] { baker->stop(); });
    QAction* live = addSwitch(menu,
                              {"live", QMenu::tr("&Live"), Qt::CTRL | Qt::Key_L, "live",
                               QMenu::tr("Simulate a draft after each edit")},
                              [=](bool on) { baker->setLive(on); });
    QAction* keep = addCommand(menu,
                               {"keepTake", QMenu::tr("&Keep Take"), Qt::CTRL | Qt::Key_T, "take",
                                QMenu::tr("Keep these frames, to compare with others")},
                               [=] { takes->keep(); });
    QObject::connect(baker, &Baker::changed, &menu, [=] {
        const bool paused = !baker->isRunning() && !baker->isStale() && baker->framesReady() > 0 &&
                            baker->framesReady() < document->scene().time.frames;
        start->setText(paused ? QMenu::tr("Re&sume") : QMenu::tr("&Simulate"));
        start->setIconText(start->text().remove('&'));
        start->setEnabled(!baker->isBakingScene());
        pause->setEnabled(baker->isRunning());
        live->setChecked(baker->isLive());
        keep->setEnabled(takes->canKeep());
    });
    menu.addSeparator();
    addQualities(menu, document);
    menu.addSeparator();
    menu.addActions(window.timeline().actions());
}

} // namespace

void buildMenus(MainWindow& window) {
    QMenuBar& bar = *window.menuBar();
    fillFileMenu(*bar.addMenu(QMenu::tr("&File")), window);
    fillEditMenu(*bar.addMenu(QMenu::tr("&Edit")), window);
    fillAddMenu(*bar.addMenu(QMenu::tr("&Add")), window);
    fillViewMenu(*bar.addMenu(QMenu::tr("&View")), window);
    fillSimulationMenu(*bar.addMenu(QMenu::tr("&Simulation")), window);
    fillHelpMenu(*bar.addMenu(QMenu::tr("He&lp")), window);
    addMainToolBar(window);
    addContextMenus(window);
}

} // namespace brisance
