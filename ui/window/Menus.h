#pragma once // Internal: see app/api.

class QMenu;
class QWidget;

namespace brisance {

class MainWindow;

/// Fills the menu bar, the toolbar and the context menus. Each action's object name says what it does, such
/// as "simulate".
void buildMenus(MainWindow& window);
/// The tools and the layers, for above the viewport. The menus must have been built.
QWidget* makeViewBar(MainWindow& window);

// The parts of buildMenus, each in a file of its own.
void fillFileMenu(QMenu& menu, MainWindow& window);
void fillEditMenu(QMenu& menu, MainWindow& window);
void fillAddMenu(QMenu& menu, MainWindow& window);
void fillViewMenu(QMenu& menu, MainWindow& window);
void fillSimulationMenu(QMenu& menu, MainWindow& window);
void fillHelpMenu(QMenu& menu, MainWindow& window);
void addMainToolBar(MainWindow& window);
void addContextMenus(MainWindow& window);

} // namespace brisance
