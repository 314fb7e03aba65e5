#include "ui/common/Settings.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include "ui/window/StartPage.h"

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

} // namespace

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
    addCommand(menu, {"flipbook", QMenu::tr("&Flipbook…")}, [=] { files->makeFlipbook(); });
    menu.addSeparator();
    addCommand(menu, {"quit", QMenu::tr("&Quit"), Qt::CTRL | Qt::Key_Q}, [&window] { window.close(); });
}

} // namespace brisance
