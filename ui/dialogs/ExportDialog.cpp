#include "ui/dialogs/ExportDialog.h"

#include "core/scene/Renumber.h"
#include "core/support/OutOfMemory.h"
#include "core/support/Text.h"
#include "render/export/ExportShot.h"
#include "render/export/Format.h"
#include "ui/common/Theme.h"
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace brisance {

namespace {

/// Rows of check boxes, one for each value of an enum.
template <class Choice>
QLayout* choiceBoxes(QList<QCheckBox*>& boxes, const QStringList& labels, const std::set<Choice>& chosen) {
    auto* grid = new QGridLayout;
    for (int i = 0; i < labels.size(); ++i) {
        boxes << new QCheckBox(labels[i]);
        boxes[i]->setChecked(chosen.contains(Choice(i)));
        grid->addWidget(boxes[i], i / 2, i % 2);
    }
    return grid;
}

template <class Choice>
std::set<Choice> checkedOf(const QList<QCheckBox*>& boxes) {
    std::set<Choice> chosen;
    for (int i = 0; i < boxes.size(); ++i)
        if (boxes[i]->isChecked())
            chosen.insert(Choice(i));
    return chosen;
}

} // namespace

ExportDialog::ExportDialog(Workspace& workspace, QWidget* parent)
    : OutputDialog(workspace, tr("Export"), parent), _preset(new QComboBox), _firstNumber(new QSpinBox),
      _half(new QCheckBox(tr("Half floats"))), _playback(new QCheckBox(tr("Velocity at playback speed"))),
      _normalised(new QCheckBox(tr("From 0 to 1"))), _size(new QLabel) {
    for (const ExportPreset& preset : exportPresets())
        _preset->addItem(capitalised(preset.name));
    _firstNumber->setObjectName("firstNumber");
    _firstNumber->setRange(0, int(groupOf(GroupId::Time).find("first_frame")->max));
    _firstNumber->setValue(workspace.document.scene().time.firstFrame);
    _firstNumber->setToolTip(tr("The number that the frame at time 0 gets in the files, such as 1001"));
    _half->setToolTip(tr("Smaller volumes, good to three digits"));
    _playback->setToolTip(
        tr("Metres a second of the film, as motion blur wants them, and not of simulated time. "
           "The Blender add-on works either way."));
    _normalised->setToolTip(
        tr("Density, temperature and flame in the range that Houdini's and Unreal's stock shaders expect"));
    _size->setObjectName("size");
    _size->setTextFormat(Qt::PlainText);
    _size->setWordWrap(true);

    const ExportSettings usual;
    form().addRow(tr("Number from"), _firstNumber);
    form().addRow(tr("For"), _preset);
    QStringList formatLabels;
    for (std::size_t format = 0; format < kFormatNames.size(); ++format)
        formatLabels << tr(definitionOf(ExportFormat(format)).label);
    form().addRow(tr("Write"), choiceBoxes(_formats, formatLabels, usual.formats));
    form().addRow(tr("Grids"), choiceBoxes(_grids, {kGridNames.begin(), kGridNames.end()}, usual.grids));
    form().addRow(tr("Options"), sideBySide({_half, _normalised, _playback}));
    form().addRow(tr("Size"), _size);

    const auto refresh = [this, &workspace] {
        for (QCheckBox* box : _grids + QList{_half, _normalised})
            box->setEnabled(_formats[int(ExportFormat::Vdb)]->isChecked());
        estimateSize(workspace);
    };
    for (QCheckBox* box : _formats + _grids + QList{_half})
        connect(box, &QCheckBox::toggled, this, refresh);
    connect(_preset, &QComboBox::currentIndexChanged, this, refresh);
    connect(this, &OutputDialog::framesChanged, this, refresh);
    refresh();
}

ExportSettings ExportDialog::settings() const {
    return {exportPresets()[_preset->currentIndex()],
            checkedOf<ExportFormat>(_formats),
            checkedOf<VolumeGrid>(_grids),
            _half->isChecked(),
            _playback->isChecked(),
            _normalised->isChecked()};
}

void ExportDialog::estimateSize(const Workspace& workspace) {
    const auto stage = workspace.stages.stage();
    if (!stage)
        return;
    std::exchange(_estimating, {}).request_stop();
    _size->setText(tr("Estimating…"));
    const ExportOptions options{{workspace.baker.cache().folder(), {}, frames(), _estimating.get_token(), {}},
                                settings()};
    Stage baked = *stage;
    baked.scene = sceneAsBaked();
    _estimate.start([this, baked, options] {
        QString text;
        try {
            text = tr("About %1").arg(QString::fromStdString(formatBytes(estimateExport(baked, options))));
        } catch (const std::exception& error) {
            text = QString::fromStdString(messageOf(error));
        }
        return [this, text, stop = options.stop] {
            if (!stop.stop_requested())
                _size->setText(text);
        };
    });
}

OutputDialog::Work ExportDialog::plannedWork() {
    return [settings = settings(), first = _firstNumber->value()](Stage stage, FrameJob job) {
        const int shift = first - stage.scene.time.firstFrame;
        renumberFrames(stage.scene, first);
        job.frames = {job.frames->first + shift, job.frames->last + shift};
        return exportShot(stage, {job, settings});
    };
}

} // namespace brisance
