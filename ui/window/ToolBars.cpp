#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include <QToolBar>
#include <QToolButton>

namespace brisance {

namespace {

void addButtons(QToolBar& bar, const MainWindow& window, const QStringList& names,
                Qt::ToolButtonStyle style) {
    for (QAction* action : commandsNamed(window, names, &bar)) {
        bar.addAction(action);
        if (auto* button = qobject_cast<QToolButton*>(bar.widgetForAction(action))) {
            button->setObjectName(action->objectName());
            button->setPopupMode(QToolButton::InstantPopup);
            button->setToolButtonStyle(action->icon().isNull() ? Qt::ToolButtonTextOnly : style);
        }
    }
}

void addStretch(QToolBar& bar) {
    auto* stretch = new QWidget;
    stretch->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar.addWidget(stretch);
}

} // namespace

void addMainToolBar(MainWindow& window) {
    QToolBar& bar = *window.addToolBar(QToolBar::tr("Tools"));
    bar.setObjectName("mainBar");
    bar.setMovable(false);
    bar.toggleViewAction()->setVisible(false);
    bar.setIconSize({18, 18});
    const Qt::ToolButtonStyle style = Qt::ToolButtonTextBesideIcon;
    addButtons(bar, window,
               {"import", "add.charges", "add.objects", "add.forces", "add.probe", "add.camera", "",
                "quality.draft", "quality.medium", "quality.final", "", "simulate", "refine", "stop", "live",
                "keepTake"},
               style);
    addStretch(bar);
    addButtons(bar, window, {"render", "export"}, style);
    // So that it keeps its width when it turns to Resume.
    QWidget* simulate = bar.findChild<QToolButton*>("simulate");
    simulate->ensurePolished();
    simulate->setMinimumWidth(simulate->sizeHint().width());
}

QWidget* makeViewBar(MainWindow& window) {
    auto* bar = new QToolBar;
    bar->setObjectName("viewBar");
    bar->setIconSize({16, 16});
    addButtons(*bar, window,
               {"tool.move", "tool.rotate", "tool.scale", "tool.place", "snap", "throughCamera"},
               Qt::ToolButtonIconOnly);
    addStretch(*bar);
    addButtons(*bar, window, {"section", "shock", "fire", "smoke", "dust", "preview", "voxels"},
               Qt::ToolButtonTextBesideIcon);
    return bar;
}

} // namespace brisance
