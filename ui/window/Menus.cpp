#include "ui/window/Menus.h"

#include "ui/window/MainWindow.h"
#include <QMenuBar>

namespace brisance {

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
