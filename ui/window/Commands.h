#pragma once // Internal: see app/api.

#include <QMenu>
#include <functional>

namespace brisance {

/// Something that the artist can ask for.
struct Command {
    QString name; ///< The action's object name, by which toolbars and tests find it.
    QString text;
    QKeySequence keys{};
    const char* icon = nullptr;
    QString tip{};
};

/// Whatever is half typed in a field is taken first, so that Save and Simulate see it.
QAction* addCommand(QMenu& menu, const Command& command, const std::function<void()>& run);
QAction* addSwitch(QMenu& menu, const Command& command, const std::function<void(bool)>& turn);

/// The window's actions of those names. An empty name stands for a separator, which `owner` then owns.
QList<QAction*> commandsNamed(const QWidget& window, const QStringList& names, QObject* owner);

} // namespace brisance
