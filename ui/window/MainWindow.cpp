#include "ui/window/MainWindow.h"

#include "core/support/Error.h"
#include "ui/common/Dialogs.h"
#include "ui/common/Settings.h"
#include "ui/document/Edits.h"
#include "ui/inspector/Inspector.h"
#include "ui/panels/Outliner.h"
#include "ui/panels/TakeList.h"
#include "ui/timeline/Timeline.h"
#include "ui/view/SectionBar.h"
#include "ui/window/Menus.h"
#include "ui/window/StartPage.h"
#include "ui/window/StatusLine.h"
#include <QCloseEvent>
#include <QDockWidget>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QScreen>
#include <QVBoxLayout>

namespace brisance {

MainWindow::MainWindow()
    : _views(new ViewArea(_workspace, _feed, _camera, _options)), _outliner(new Outliner(_workspace)),
      _timeline(new Timeline(_workspace)), _status(new StatusLine(_workspace)),
      _startPage(new StartPage(_workspace, _files, *this)) {
    setAcceptDrops(true);
    setStatusBar(_status);
    addDocks();
    buildMenus(*this);
    addCentre();
    followDocument();
    _workspace.document.reset(starterScene());

    resize(QSize(1600, 960).boundedTo(screen()->availableSize() - QSize(10, 34)));
    _standardLayout = saveState();
    const Settings settings;
    restoreGeometry(settings.value("geometry").toByteArray());
    restoreState(settings.value("layout").toByteArray());
    viewport().setFocus();
}

/// The panels refer to the workspace, so they go before it does.
MainWindow::~MainWindow() {
    _workspace.document.undoStack().disconnect();
    qDeleteAll(findChildren<QDockWidget*>());
    delete centralWidget();
    delete _status;
    delete _startPage;
}

void MainWindow::addCentre() {
    auto* centre = new QWidget;
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    setCentralWidget(centre);
    column->addWidget(makeViewBar(*this));
    column->addWidget(new SectionBar(_workspace.document, _feed));
    column->addWidget(_views, 1);
    column->addWidget(_timeline);
    _workspace.playhead.holdWhile(
        [this] { return _feed.isBusy() || viewport().contents().air().isBehind(); });
}

void MainWindow::addDocks() {
    const auto addDock = [this](const char* name, const QString& title, QWidget* panel,
                                Qt::DockWidgetArea area) {
        auto* dock = new QDockWidget(title, this);
        dock->setObjectName(name);
        dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
        dock->setWidget(panel);
        addDockWidget(area, dock);
        return dock;
    };
    auto* takeList = new TakeList(_takes);
    addDock("sceneDock", tr("Scene"), _outliner, Qt::LeftDockWidgetArea);
    QDockWidget* takeDock = addDock("takeDock", tr("Takes"), takeList, Qt::LeftDockWidgetArea);
    addDock("inspectorDock", tr("Inspector"), new Inspector(_workspace), Qt::RightDockWidgetArea);
    connect(&_takes, &Takes::kept, takeDock, [this, takeDock](const Path& take) {
        takeDock->show();
        _status->report(tr("Kept %1. Change the scene, simulate, and tick the take to compare.")
                            .arg(Takes::nameOf(take)));
    });
    connect(takeList, &TakeList::compared, _views, [this](const std::vector<Path>& takes) {
        try {
            _views->compare(takes);
        } catch (const Error& error) {
            showProblem(this, tr("The take could not be read."), QString::fromUtf8(error.what()));
        }
    });
}

void MainWindow::followDocument() {
    Document* document = &_workspace.document;
    connect(document, &Document::fileChanged, this, [this, document] {
        showTitle();
        if (!document->file().empty())
            Settings().noteRecentFile(document->file());
    });
    connect(document, &Document::replaced, this, [this, document] {
        _workspace.tasks.cancel();
        // Where the section does not show the shock, its surface does.
        _options.show(Layer::Shock, document->scene().hasFuel());
    });
    const auto followFrame = [this] {
        const auto& baked = _feed.view().frame;
        // With a frame in view, the camera moves when the next one arrives, as shapes do.
        _camera.setFrame(baked ? baked->contents().index : _workspace.playhead.frame(), baked);
    };
    connect(&_workspace.playhead, &Playhead::moved, this, followFrame);
    connect(&_feed, &FrameFeed::changed, this, followFrame);
    connect(&_workspace.stages, &StageKeeper::changed, this, followFrame);
    connect(&document->undoStack(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
    connect(&_files, &FileCommands::reported, _status, &StatusLine::report);
    connect(_outliner, &Outliner::refused, _status, &StatusLine::report);
    connect(&_autosave, &Autosave::failed, _status,
            [this](const QString& cause) { _status->report(tr("Autosave failed. %1").arg(cause)); });
}

void MainWindow::showTitle() {
    setWindowTitle(_workspace.document.title().simplified().replace("[*]", "[*][*]") + "[*] – Brisance");
    setWindowModified(_workspace.document.isModified());
}

void MainWindow::resetLayout() {
    restoreState(_standardLayout);
}

void MainWindow::offerRecovery() {
    for (const Recovery& recovery : Recovery::findAll()) {
        QMessageBox box(QMessageBox::Question, "Brisance",
                        tr("Brisance did not close properly. It kept your unsaved changes to “%1”, from %2.")
                            .arg(recovery.title, recovery.when.toString("d MMMM, hh:mm")),
                        QMessageBox::Discard, this);
        box.setTextFormat(Qt::PlainText);
        QPushButton* recover = box.addButton(tr("Recover"), QMessageBox::AcceptRole);
        box.addButton(tr("Ask Next Time"), QMessageBox::RejectRole);
        box.button(QMessageBox::Discard)->setText(tr("Discard"));
        box.setDefaultButton(recover);
        if (box.exec() == QMessageBox::Discard)
            recovery.discard();
        if (box.clickedButton() != recover)
            continue;
        try {
            recovery.openIn(_workspace.document);
            // The old copy goes only once there is a new one.
            connect(
                &_autosave, &Autosave::written, this, [recovery] { recovery.discard(); },
                Qt::SingleShotConnection);
            return;
        } catch (const Error& error) {
            showProblem(this, tr("The changes could not be recovered."), QString::fromUtf8(error.what()));
        }
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(_files.mayLeave());
    if (!event->isAccepted())
        return;
    _workspace.baker.stop();
    Settings settings;
    settings.setValue("geometry", saveGeometry());
    settings.setValue("layout", saveState());
}

/// Meshes are checked again when the window gets the focus: the file watcher cannot see a missing one return.
void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::ActivationChange && isActiveWindow())
        _workspace.stages.refresh();
    QMainWindow::changeEvent(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (std::ranges::any_of(event->mimeData()->urls(), &QUrl::isLocalFile))
        event->acceptProposedAction();
}

/// A scene opens. One mesh dropped on a surface stands there, and several keep the places that they share.
void MainWindow::dropEvent(QDropEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    const QPoint cursor = viewport().mapFrom(this, event->position().toPoint());
    std::optional<Vec3> standsAt;
    if (urls.size() == 1 && _startPage->isHidden() && viewport().isVisible() &&
        viewport().rect().contains(cursor))
        if (const auto support = supportAt(viewport(), Pixel(cursor.x(), cursor.y()), {}, false))
            standsAt = support->spot.point;
    for (const QUrl& url : urls) {
        const Path file = url.toLocalFile().toStdString();
        if (url.path().endsWith(".brisance", Qt::CaseInsensitive))
            QTimer::singleShot(0, this, [this, file] { _files.open(file); });
        else if (url.isLocalFile())
            _files.importMesh(file, GroupId::Objects, standsAt);
    }
    event->acceptProposedAction();
}

} // namespace brisance
