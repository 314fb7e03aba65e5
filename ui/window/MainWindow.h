#pragma once // Internal: see app/api.

#include "ui/document/Autosave.h"
#include "ui/document/Takes.h"
#include "ui/window/FileCommands.h"
#include "ui/window/ViewArea.h"
#include <QMainWindow>

namespace brisance {

class Outliner;
class StartPage;
class StatusLine;
class Timeline;

/// Lays out the panels around the viewport.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    /// Opens on the starter scene, laid out as it was last closed.
    MainWindow();
    ~MainWindow() override;

    Workspace& workspace() { return _workspace; }
    FrameFeed& feed() { return _feed; }
    ViewCamera& camera() { return _camera; }
    ViewOptions& options() { return _options; }
    Takes& takes() { return _takes; }
    Autosave& autosave() { return _autosave; }
    FileCommands& files() { return _files; }
    ViewportWidget& viewport() { return _views->viewport(); }
    EditTool& tool() { return _views->tool(); }
    Outliner& outliner() { return *_outliner; }
    Timeline& timeline() { return *_timeline; }
    StartPage& startPage() { return *_startPage; }
    StatusLine& status() { return *_status; }

    void resetLayout();
    /// Asks about the changes that a crash left unsaved, if there are any.
    void offerRecovery();

protected:
    void closeEvent(QCloseEvent* event) override;
    void changeEvent(QEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addCentre();
    void addDocks();
    void followDocument();
    void showTitle();

    Workspace _workspace;
    FrameFeed _feed{_workspace};
    ViewCamera _camera{_workspace.document};
    ViewOptions _options;
    Takes _takes{_workspace};
    Autosave _autosave{_workspace.document};
    FileCommands _files{_workspace, *this};
    ViewArea* _views;
    Outliner* _outliner;
    Timeline* _timeline;
    StatusLine* _status;
    StartPage* _startPage;
    QByteArray _standardLayout;
};

} // namespace brisance
