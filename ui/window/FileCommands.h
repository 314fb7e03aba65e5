#pragma once

#include "ui/document/Workspace.h"

#include <QWidget>

#include <list>

namespace brisance {

/// What the File menu does, with its questions and its errors.
class FileCommands : public QObject {
    Q_OBJECT
public:
    FileCommands(Workspace& workspace, QWidget& window) : _workspace(workspace), _window(window) {}

    void newScene();
    void open();
    /// Both return whether the scene was saved.
    bool save();
    bool saveAs();
    /// Offers to save any changes. Returns false if the artist would rather stay.
    bool mayLeave();

    /// `role` is Charges or Objects. The file is read off the window's thread, and added only if it can be.
    void importMesh(GroupId role);
    void importMesh(const Path& file, GroupId role);
    void exportShot();
    void renderShot();

Q_SIGNALS:
    void reported(const QString& news);

private:
    bool saveTo(const Path& file);
    template <class Dialog>
    void openOutputDialog();

    Workspace& _workspace;
    QWidget& _window;
    std::list<LatestJob> _imports;
};

} // namespace brisance
