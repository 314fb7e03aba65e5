#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include "ui/window/Samples.h"

#include <QWidget>

namespace brisance {

/// What the File menu does, with its questions and its errors.
class FileCommands : public QObject {
    Q_OBJECT
public:
    FileCommands(Workspace& workspace, QWidget& window) : _workspace(workspace), _window(window) {}

    void newScene();
    void open();
    void open(const Path& file);
    void openSample(const Sample& sample);
    /// Both return whether the scene was saved.
    bool save();
    bool saveAs();
    /// Offers to save any changes. Returns false if the artist cancels.
    bool mayLeave();
    /// Copies the scene and its meshes into a folder that can be moved.
    void collect();

    /// `role` is Charges or Objects. The file is read off the window's thread, and added only if it can be.
    void importMesh(GroupId role);
    /// With a point, it stands there and not where its file has it.
    void importMesh(const Path& file, GroupId role, const std::optional<Vec3>& standsAt = {});
    void relinkMesh();
    void exportShot();
    void renderShot();
    void makeFlipbook();

Q_SIGNALS:
    void reported(const QString& message);

private:
    void replaceScene(const std::function<void()>& replace);
    bool saveTo(const Path& file);
    template <class Dialog>
    void openOutputDialog();

    Workspace& _workspace;
    QWidget& _window;
};

} // namespace brisance
