#include "ui/window/FileCommands.h"

#include "core/scene/SceneFile.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "ui/document/Edits.h"
#include "ui/window/Dialogs.h"
#include "ui/window/ExportDialog.h"
#include "ui/window/RenderDialog.h"

#include <QMessageBox>

namespace brisance {

void FileCommands::newScene() {
    if (mayLeave())
        _workspace.document.reset(starterScene());
}

void FileCommands::open() {
    const Path file = mayLeave() ? askForSceneToOpen(&_window) : Path();
    try {
        if (!file.empty())
            _workspace.document.reset(loadScene(file), file);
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

void FileCommands::importMesh(const Path& file, GroupId role) {
    const QString name = QString::fromStdString(file.filename().string());
    Q_EMIT reported(tr("Importing %1…").arg(name));
    const auto idle = std::ranges::find_if_not(_imports, &LatestJob::isBusy);
    (idle != _imports.end() ? *idle : _imports.emplace_back())
        .start([this, file, role, name]() -> std::function<void()> {
            try {
                Charge charge;
                charge.shape = meshShape(file);
                const auto model = _workspace.stages.library().load(
                    role == GroupId::Charges ? filledShape(charge) : charge.shape);
                return [this, file, role, name, model] {
                    addMesh(_workspace.document, file, role);
                    const Vec3 size = model->bounds.sizes();
                    Q_EMIT reported(
                        tr("Imported %1: %2 × %3 × %4 m. If that is the wrong size, set its File unit.")
                            .arg(name)
                            .arg(size.x(), 0, 'g', 4)
                            .arg(size.y(), 0, 'g', 4)
                            .arg(size.z(), 0, 'g', 4));
                };
            } catch (const std::exception& error) {
                return [this, cause = QString::fromUtf8(error.what())] {
                    Q_EMIT reported({});
                    showProblem(&_window, tr("The mesh was not imported."), cause);
                };
            }
        });
}

template <class Dialog>
void FileCommands::openOutputDialog() {
    const Baker& baker = _workspace.baker;
    if (baker.framesReady() == 0 || baker.isStale())
        return showProblem(&_window, tr("There are no frames of this scene yet."),
                           baker.isStale()
                               ? tr("The scene has changed since it was simulated. Press Simulate first.")
                               : tr("Press Simulate first."));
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

} // namespace brisance
