#pragma once

#include "ui/panels/Timeline.h"
#include "ui/view/ViewportWidget.h"
#include "ui/window/FileCommands.h"

#include <QMainWindow>

namespace brisance {

/// Lays out the panels around the viewport.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    /// Opens on the starter scene.
    MainWindow();
    ~MainWindow() override;

    Workspace& workspace() { return _workspace; }
    FrameFeed& feed() { return _feed; }
    FileCommands& files() { return _files; }
    ViewportWidget& viewport() { return *_viewport; }
    Timeline& timeline() { return *_timeline; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void addPanels();
    void addBakeStatus();
    void showTitle();

    Workspace _workspace;
    FrameFeed _feed{_workspace};
    FileCommands _files{_workspace, *this};
    ViewportWidget* _viewport;
    Timeline* _timeline;
};

} // namespace brisance
