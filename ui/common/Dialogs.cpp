#include "ui/common/Dialogs.h"

#include "core/import/MeshImport.h"
#include "core/scene/SceneFile.h"
#include "core/support/Text.h"
#include "ui/common/Settings.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>

namespace brisance {
namespace {

QString sceneFilter() {
    return QObject::tr("Brisance scenes (*.brisance)");
}

} // namespace

Path askForMesh(QWidget* parent) {
    QStringList patterns;
    for (const std::string& pattern : meshFilePatterns())
        patterns << QString::fromStdString(pattern) << QString::fromStdString(pattern).toUpper();
    Settings settings;
    const QString file = QFileDialog::getOpenFileName(
        parent, QObject::tr("Choose a Mesh"), settings.value("meshFolder").toString(),
        QObject::tr("Meshes (%1);;All files (*)").arg(patterns.join(' ')), nullptr,
        QFileDialog::HideNameFilterDetails);
    if (!file.isEmpty())
        settings.setValue("meshFolder", QFileInfo(file).path());
    return file.toStdString();
}

Path askForPicture(QWidget* parent) {
    return QFileDialog::getOpenFileName(parent, QObject::tr("Choose a Plate"), {},
                                        QObject::tr("Pictures (*.png *.jpg *.jpeg *.PNG *.JPG)"))
        .toStdString();
}

Path askForSceneToOpen(QWidget* parent, const Path& current) {
    return QFileDialog::getOpenFileName(parent, QObject::tr("Open Scene"),
                                        QString::fromStdString(current.parent_path().string()), sceneFilter())
        .toStdString();
}

Path askForCache(QWidget* parent, const Path& current) {
    return QFileDialog::getExistingDirectory(parent, QObject::tr("Choose a Cache"),
                                             QString::fromStdString(current.parent_path().string()))
        .toStdString();
}

Path askForSceneToSave(QWidget* parent, const Path& current) {
    QFileDialog dialog(parent, QObject::tr("Save Scene"),
                       QString::fromStdString(current.empty() ? "shot.brisance" : current.string()),
                       sceneFilter());
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix("brisance");
    if (dialog.exec() != QDialog::Accepted)
        return {};
    Path file = dialog.selectedFiles().front().toStdString();
    if (equalsIgnoringCase(file.extension().string(), kSceneExtension))
        return file;
    // Qt takes the "v2" of "shot.v2" for a suffix, so it has neither added ours nor looked for that file.
    file += kSceneExtension;
    if (std::error_code missing; !std::filesystem::exists(file, missing))
        return file;
    QMessageBox question(QMessageBox::Warning, dialog.windowTitle(),
                         QObject::tr("%1 already exists. Do you want to replace it?")
                             .arg(QString::fromStdString(file.filename().string())),
                         QMessageBox::Yes | QMessageBox::No, parent);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::No);
    return question.exec() == QMessageBox::Yes ? file : Path();
}

void showProblem(QWidget* parent, const QString& headline, const QString& detail) {
    auto* box = new QMessageBox(QMessageBox::Warning, "Brisance", headline + "\n\n" + detail, QMessageBox::Ok,
                                parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

void askBeforeReplacing(QWidget* parent, const QString& headline, const QString& detail, const QString& verb,
                        const std::function<void()>& onAgreed) {
    auto* box = new QMessageBox(QMessageBox::Warning, "Brisance", headline + "\n\n" + detail,
                                QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(box->addButton(verb, QMessageBox::DestructiveRole), &QPushButton::clicked, box,
                     onAgreed);
    box->setDefaultButton(QMessageBox::Cancel);
    box->open();
}

} // namespace brisance
