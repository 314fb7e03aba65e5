#include "ui/window/Commands.h"

#include "ui/common/Theme.h"
#include <QApplication>

namespace brisance {

QAction* addCommand(QMenu& menu, const Command& command, const std::function<void()>& run) {
    QAction* action = menu.addAction(command.text, command.keys, &menu, [run] {
        if (QWidget* typing = QApplication::focusWidget(); typing != nullptr && typing->inherits("QLineEdit"))
            typing->clearFocus();
        run();
    });
    action->setObjectName(command.name);
    action->setIconText(action->iconText().remove("…"));
    if (command.icon != nullptr)
        action->setIcon(themeIcon(command.icon));
    const QString keys = command.keys.toString(QKeySequence::NativeText);
    action->setToolTip((command.tip.isEmpty() ? action->iconText() : command.tip) +
                       (keys.isEmpty() ? "" : " (" + keys + ")"));
    return action;
}

QAction* addSwitch(QMenu& menu, const Command& command, const std::function<void(bool)>& turn) {
    QAction* action = addCommand(menu, command, [] {});
    action->setCheckable(true);
    // So that the menu shows a tick.
    action->setIconVisibleInMenu(false);
    QObject::connect(action, &QAction::triggered, &menu, turn);
    return action;
}

QList<QAction*> commandsNamed(const QWidget& window, const QStringList& names, QObject* owner) {
    QList<QAction*> actions;
    for (const QString& name : names) {
        actions << (name.isEmpty() ? new QAction(owner) : window.findChild<QAction*>(name));
        actions.back()->setSeparator(name.isEmpty());
    }
    return actions;
}

} // namespace brisance
