#include "ui/window/MainWindow.h"

#include "core/support/Text.h"
#include "ui/document/Edits.h"
#include "ui/panels/Inspector.h"
#include "ui/panels/Outliner.h"
#include "ui/view/SectionBar.h"
#include "ui/window/Dialogs.h"
#include "ui/window/Menus.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QProgressBar>
#include <QScreen>
#include <QStatusBar>
#include <QVBoxLayout>

namespace brisance {

MainWindow::MainWindow()
    : _viewport(new ViewportWidget(_workspace, _feed)), _timeline(new Timeline(_workspace)) {
    addPanels();
    addBakeStatus();
    buildMenus(*this);
    Document& document = _workspace.document;
    connect(&document, &Document::fileChanged, this, &MainWindow::showTitle);
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
    connect(&_files, &FileCommands::reported, this,
            [this](const QString& news) { statusBar()->showMessage(news); });
    document.reset(starterScene());
    resize(QSize(1440, 900).boundedTo(screen()->availableSize() - QSize(20, 50)));
    _viewport->setFocus();
}

/// The panels refer to the workspace, so they go before it does.
MainWindow::~MainWindow() {
    _workspace.document.undoStack().disconnect(this);
    qDeleteAll(findChildren<QDockWidget*>());
    delete centralWidget();
}

void MainWindow::addPanels() {
    auto* centre = new QWidget;
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(new SectionBar(_workspace.document, _feed));
    column->addWidget(_viewport, 1);
    column->addWidget(_timeline);
    setCentralWidget(centre);

    const auto addDock = [this](const QString& title, QWidget* panel, Qt::DockWidgetArea area) {
        auto* dock = new QDockWidget(title, this);
        dock->setObjectName(title);
        dock->setFeatures(QDockWidget::DockWidgetMovable);
        dock->setWidget(panel);
        addDockWidget(area, dock);
        return dock;
    };
    resizeDocks({addDock(tr("Scene"), new Outliner(_workspace), Qt::LeftDockWidgetArea),
                 addDock(tr("Inspector"), new Inspector(_workspace), Qt::RightDockWidgetArea)},
                {180, 340}, Qt::Horizontal);
}

void MainWindow::addBakeStatus() {
    Baker& baker = _workspace.baker;
    auto* bar = new QProgressBar;
    bar->setFixedWidth(280);
    statusBar()->addPermanentWidget(bar);
    const auto showProgress = [this, bar, &baker] {
        const BakeProgress& progress = baker.progress();
        if (baker.isRunning() && bar->isHidden())
            statusBar()->showMessage(tr("Simulating…"));
        bar->setVisible(baker.isRunning());
        bar->setValue(int(100 * progress.fraction));
        bar->setFormat(
            progress.fraction == 0
                ? tr("Preparing…")
                : tr("%p%, %1 left").arg(QString::fromStdString(formatDuration(progress.secondsLeft))));
    };
    connect(&baker, &Baker::changed, this, showProgress);
    connect(&baker, &Baker::progressed, this, showProgress);
    connect(&baker, &Baker::finished, this, [this](const QString& summary, const QStringList& warnings) {
        statusBar()->showMessage(summary);
        if (!warnings.isEmpty())
            showProblem(this, tr("The result may not be what you meant."), warnings.join('\n'));
    });
    connect(&baker, &Baker::failed, this, [this](const QString& message) {
        statusBar()->clearMessage();
        showProblem(this, tr("The simulation could not go on."), message);
    });
}

void MainWindow::showTitle() {
    const Document& document = _workspace.document;
    const QString name = document.file().empty()
                             ? tr("Untitled")
                             : QString::fromStdString(document.file().filename().string());
    setWindowTitle(name + "[*] – Brisance");
    setWindowModified(document.isModified());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(_files.mayLeave());
}

/// The artist may have been away changing a mesh.
void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::ActivationChange && isActiveWindow())
        _workspace.stages.refresh();
    QMainWindow::changeEvent(event);
}

} // namespace brisance
