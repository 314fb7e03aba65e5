#include "ui/window/FileCommands.h"

#include "core/scene/SceneFile.h"
#include "core/shot/Collect.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "ui/common/Dialogs.h"
#include "ui/dialogs/ExportDialog.h"
#include "ui/dialogs/FlipbookDialog.h"
#include "ui/dialogs/RenderDialog.h"
#include "ui/document/Edits.h"
#include "ui/document/SelectionEdits.h"
#include "ui/document/Transforms.h"

#include <QFileDialog>
#include <QMessageBox>

namespace brisance {

void FileCommands::newScene() {
    replaceScene([this] { _workspace.document.reset(starterScene()); });
}

void FileCommands::open() {
    if (const Path file = askForSceneToOpen(&_window, _workspace.document.file()); !file.empty())
        open(file);
}

void FileCommands::open(const Path& file) {
    replaceScene([&] { _workspace.document.reset(loadScene(file), file); });
}

void FileCommands::openSample(const Sample& sample) {
    replaceScene([&] { _workspace.document.reset(sample.load(), {}, sample.title); });
}

void FileCommands::replaceScene(const std::function<void()>& replace) {
    try {
        if (mayLeave())
            replace();
    } catch (const Error& error) {
        showProblem(&_window, tr("The scene could not be opened."), QString::fromUtf8(error.what()));
    }
}

bool FileCommands::save() {
    return _workspace.document.file().empty() ? saveAs() : saveTo(_workspace.document.file());
}

bool FileCommands::saveAs() {
    const Path file = askForSceneToSave(&_window, _workspace.document.file());
    return !file.empty() && saveTo(file);
}

bool FileCommands::saveTo(const Path& file) {
    try {
        _workspace.document.saveAs(file);
        Q_EMIT reported(tr("Saved %1").arg(QString::fromStdString(file.string())));
        return true;
    } catch (const Error& error) {
        showProblem(&_window, tr("The scene was not saved."), QString::fromUtf8(error.what()));
        return false;
    }
}

bool FileCommands::mayLeave() {
    if (!_workspace.document.isModified())
        return true;
    const auto answer = QMessageBox::question(&_window, "Brisance", tr("Save your changes to this scene?"),
                                              QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel,
                                              QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void FileCommands::importMesh(GroupId role) {
    if (const Path file = askForMesh(&_window); !file.empty())
        importMesh(file, role);
}

void FileCommands::importMesh(const Path& file, GroupId role, const std::optional<Vec3>& standsAt) {
    const QString name = QString::fromStdString(file.filename().string());
    _workspace.tasks.start(
        {tr("Importing %1").arg(name), tr("The mesh was not imported."),
         [=, this, &library = _workspace.stages.library()](const std::stop_token&) {
             Charge charge;
             charge.shape = meshShape(file);
             const auto model = library.load(role == GroupId::Charges ? filledShape(charge) : charge.shape);
             return [=, this] {
                 addMesh(_workspace.document, file, role,
                         standsAt ? offsetToRest(model->bounds, *standsAt, Vec3::UnitZ()) : Vec3::Zero());
                 const Vec3 size = model->bounds.sizes();
                 Q_EMIT reported(
                     tr("Imported %4: %1 × %2 × %3 m. If that is the wrong size, set its File unit.")
                         .arg(size.x(), 0, 'g', 4)
                         .arg(size.y(), 0, 'g', 4)
                         .arg(size.z(), 0, 'g', 4)
                         .arg(name));
             };
         }});
}

void FileCommands::relinkMesh() {
    if (const Path file = askForMesh(&_window); !file.empty())
        relinkSelection(_workspace.document, file);
}

void FileCommands::collect() {
    const Path folder =
        QFileDialog::getExistingDirectory(&_window, tr("Collect the Scene in a Folder")).toStdString();
    if (folder.empty())
        return;
    _workspace.tasks.start(
        {tr("Collecting the scene"), tr("The scene was not collected."),
         [this, folder, scene = _workspace.document.scene(),
          file = _workspace.document.file()](const std::stop_token& stop) {
             return [this, collected = collectScene(scene, file, folder, stop)] {
                 Q_EMIT reported(
                     tr("Collected the scene as %1").arg(QString::fromStdString(collected.string())));
             };
         }});
}

template <class Dialog>
void FileCommands::openOutputDialog() {
    const Baker& baker = _workspace.baker;
    if (baker.shotFramesReady() == 0 || baker.isStale())
        return showProblem(&_window,
                           baker.isStale() ? tr("The scene has changed since it was simulated.")
                                           : tr("There are no frames of this scene yet."),
                           tr("Press Simulate first."));
    auto* dialog = new Dialog(_workspace, &_window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &OutputDialog::written, this, &FileCommands::reported);
    dialog->open();
}

void FileCommands::exportShot() {
    openOutputDialog<ExportDialog>();
}

void FileCommands::renderShot() {
    openOutputDialog<RenderDialog>();
}

void FileCommands::makeFlipbook() {
    openOutputDialog<FlipbookDialog>();
}

} // namespace brisance
