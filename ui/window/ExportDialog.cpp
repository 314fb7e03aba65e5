#include "ui/window/ExportDialog.h"

#include "core/export/Export.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>

namespace brisance {

ExportDialog::ExportDialog(Workspace& workspace, QWidget* parent)
    : OutputDialog(workspace, tr("Export"), parent), _preset(new QComboBox) {
    for (const ExportPreset& preset : exportPresets()) {
        QString name = QString::fromStdString(preset.name);
        _preset->addItem(name.replace(0, 1, name[0].toUpper()));
    }
    auto* about =
        new QLabel(tr("An OpenVDB file a frame: density, temperature, flame, vel and overpressure."));
    about->setObjectName("hint");
    form().addRow(tr("For"), _preset);
    form().addRow(about);
}

OutputDialog::Work ExportDialog::plannedWork() {
    return [preset = exportPresets()[_preset->currentIndex()]](const Stage& stage, const FrameJob& job) {
        return exportShot(stage, {job, preset});
    };
}

} // namespace brisance
