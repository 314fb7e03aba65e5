#pragma once

namespace brisance {

class MainWindow;

/// Fills the menu bar and the toolbar. Each action's object name says what it does, such as "simulate".
void buildMenus(MainWindow& window);

} // namespace brisance
