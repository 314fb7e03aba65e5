#include "ui/document/Edits.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include <QDockWidget>

namespace brisance {

namespace {

void addViewpoints(QMenu& menu, MainWindow& window) {
    ViewCamera* camera = &window.camera();
    Document* document = &window.workspace().document;
    addCommand(menu, {"frameAll", QMenu::tr("Frame &All"), Qt::Key_Home}, [=] { camera->frameAll(); });
    addCommand(menu, {"frameSelection", QMenu::tr("Frame &Selection"), Qt::Key_F}, [=, &window] {
        const Box box = window.viewport().contents().boundsOf(document->selected());
        const Vec3 least =
            Vec3::Constant(box.sizes().isZero() ? defaultItemSize(document->scene().domain) : 0);
        if (box.isEmpty())
            camera->frameAll();
        else
            camera->frame({box.min() - least, box.max() + least});
    });
    QMenu& along = *menu.addMenu(QMenu::tr("A&long an Axis"));
    const auto addAxis = [&](const char* name, const QString& text, const QKeySequence& keys, double azimuth,
                             double elevation) {
        addCommand(along, {name, text, keys}, [=] { camera->lookAlong(text, azimuth, elevation); });
    };
    addAxis("front", QMenu::tr("Front"), Qt::Key_1, 0, 0);
    addAxis("back", QMenu::tr("Back"), Qt::CTRL | Qt::Key_1, 180, 0);
    addAxis("right", QMenu::tr("Right"), Qt::Key_3, 90, 0);
    addAxis("left", QMenu::tr("Left"), Qt::CTRL | Qt::Key_3, -90, 0);
    addAxis("top", QMenu::tr("Top"), Qt::Key_7, 0, 90);
    addAxis("bottom", QMenu::tr("Bottom"), Qt::CTRL | Qt::Key_7, 0, -90);
    addCommand(menu, {"perspective", QMenu::tr("&Perspective"), Qt::Key_5},
               [=] { camera->lookFrom(OrbitCamera().azimuth, OrbitCamera().elevation); });
    addCommand(menu, {"throughCamera", QMenu::tr("Through the &Camera"), Qt::Key_0, "cameras"},
               [=] { camera->lookThroughCamera(); });
    addSwitch(menu,
              {"lockCamera", QMenu::tr("&Lock View to Camera"), Qt::ALT | Qt::Key_0, nullptr,
               QMenu::tr("While you look through a camera, moving the view moves it")},
              [=](bool on) { camera->setLocked(on); });
    addCommand(menu, {"cameraToView", QMenu::tr("&Move Camera Here"), Qt::CTRL | Qt::Key_0}, [=, &window] {
        const Scene& scene = document->scene();
        const auto rendering = std::ranges::find(scene.cameras, scene.render.camera, &Camera::name);
        if (const auto item = document->selection();
            !scene.cameras.empty() && (!item || item->group != GroupId::Cameras))
            document->select(Item{GroupId::Cameras, rendering == scene.cameras.end()
                                                        ? 0
                                                        : int(rendering - scene.cameras.begin())});
        if (!camera->renderedArea())
            setCamera(*document, camera->toCamera(), window.workspace().playhead.time());
        camera->lookThroughCamera();
    });
}

void addLayers(QMenu& menu, MainWindow& window) {
    FrameFeed* feed = &window.feed();
    QAction* section = addSwitch(
        menu,
        {"section", QMenu::tr("S&ection"), Qt::Key_X, "section", QMenu::tr("Show a slice through the gas")},
        [=](bool on) {
            SectionSettings settings = feed->settings();
            settings.visible = on;
            feed->setSettings(settings);
        });
    QObject::connect(feed, &FrameFeed::settingsChanged, section,
                     [=] { section->setChecked(feed->settings().visible); });

    ViewOptions* options = &window.options();
    const auto add = [&](Layer layer, const Command& command) {
        QAction* action = addSwitch(menu, command, [=](bool on) { options->show(layer, on); });
        QObject::connect(options, &ViewOptions::layersChanged, action,
                         [=] { action->setChecked(options->shows(layer)); });
    };
    add(Layer::Shock,
        {"shock", QMenu::tr("S&hock"), Qt::Key_S, "shock", QMenu::tr("Show the shock's surface")});
    add(Layer::Fire, {"fire", QMenu::tr("Fi&re"), Qt::Key_B, "fire", QMenu::tr("Show the fire's glow")});
    add(Layer::Smoke,
        {"smoke", QMenu::tr("Smo&ke"), Qt::Key_M, "smoke", QMenu::tr("Show the smoke, and its stains")});
    add(Layer::Dust, {"dust", QMenu::tr("&Dust"), Qt::Key_D, "dust", QMenu::tr("Show the dust")});
    add(Layer::Refraction, {"preview", QMenu::tr("Refractio&n"), Qt::Key_T, "refraction",
                            QMenu::tr("A live ray-traced preview, in which the shock bends light")});
    add(Layer::Voxels, {"voxels", QMenu::tr("&Voxels"), Qt::Key_V, "voxels",
                        QMenu::tr("Show the objects as the solver sees them")});
}

} // namespace

void fillViewMenu(QMenu& menu, MainWindow& window) {
    addViewpoints(menu, window);
    menu.addSeparator();
    addLayers(menu, window);
    menu.addSeparator();
    QMenu& panels = *menu.addMenu(QMenu::tr("Panels"));
    for (const QDockWidget* dock : window.findChildren<QDockWidget*>())
        panels.addAction(dock->toggleViewAction());
    panels.addSeparator();
    addCommand(panels, {"resetLayout", QMenu::tr("Reset Layout")}, [&window] { window.resetLayout(); });
}

} // namespace brisance
