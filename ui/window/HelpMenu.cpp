#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include <QApplication>
#include <QDialog>
#include <QHBoxLayout>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>

namespace brisance {

namespace {

QString helpRow(const QString& what, const QString& how) {
    return "<tr><td>" + what.toHtmlEscaped() + "</td><td style='color:#ffb833; padding-left:14px'>" +
           how.toHtmlEscaped() + "</td></tr>";
}

QString helpTable(const QString& title, const QString& rows) {
    return rows.isEmpty() ? QString() : "<h4>" + title + "</h4><table cellspacing=2>" + rows + "</table>";
}

QString keysIn(const QMenu& menu) {
    QString rows;
    for (const QAction* action : menu.actions()) {
        if (action->menu() != nullptr)
            rows += keysIn(*action->menu());
        else if (!action->shortcut().isEmpty())
            rows += helpRow(action->iconText(), action->shortcut().toString(QKeySequence::NativeText));
    }
    return rows;
}

QString mouseTable() {
    const auto row = [](const char* what, const char* how) {
        return helpRow(QMenu::tr(what), QMenu::tr(how));
    };
    return helpTable(QMenu::tr("Mouse"),
                     row("Select", "Click, or drag a box") + row("Select more", "Shift+click or drag") +
                         row("Move", "Drag a shape or a handle") +
                         row("Snap, cancel", "Ctrl, Esc during a drag") + row("Add here", "Right-click") +
                         row("Orbit", "Middle or right drag") + row("Pan", "The same with Shift") +
                         row("Zoom", "Wheel, or with Ctrl") + row("As in Maya", "Alt+left, middle, right") +
                         row("Change a number", "Drag it; Shift is finer"));
}

/// The keys are read from the menus, so the list cannot fall behind them.
void showShortcuts(MainWindow& window) {
    QStringList tables;
    for (const QAction* title : window.menuBar()->actions())
        if (const QString table = helpTable(title->iconText(), keysIn(*title->menu())); !table.isEmpty())
            tables << table;
    tables[0].prepend(mouseTable());
    tables[0].append(tables.takeLast());
    auto* dialog = new QDialog(&window);
    dialog->setObjectName("shortcutList");
    dialog->setWindowTitle(QMenu::tr("Shortcuts"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* columns = new QHBoxLayout(dialog);
    columns->setContentsMargins(20, 16, 20, 20);
    columns->setSpacing(32);
    for (const QString& table : std::as_const(tables))
        columns->addWidget(new QLabel(table), 0, Qt::AlignTop);
    dialog->show();
}

} // namespace

void fillHelpMenu(QMenu& menu, MainWindow& window) {
    addCommand(menu, {"shortcuts", QMenu::tr("&Shortcuts"), Qt::Key_F1},
               [&window] { showShortcuts(window); });
    addCommand(menu, {"about", QMenu::tr("&About Brisance")}, [&window] {
        QMessageBox::about(
            &window, QMenu::tr("About Brisance"),
            QMenu::tr("<b>Brisance %1</b><p>Explosions as compressible flow, after <i>Animating "
                      "Explosions</i> by Yngve, O'Brien and Hodgins.<p>It makes pictures. It is not for "
                      "engineering or safety decisions.")
                .arg(QApplication::applicationVersion()));
    });
}

} // namespace brisance
