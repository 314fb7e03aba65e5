#include "ui/window/ExportDialog.h"

#include "core/export/Export.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QSpinBox>

namespace brisance {
namespace {

QHBoxLayout* sideBySide(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    for (QWidget* widget : widgets)
        row->addWidget(widget, widget->inherits("QLabel") || widget->inherits("QPushButton") ? 0 : 1);
    return row;
}

} // namespace

ExportDialog::ExportDialog(Workspace& workspace, QWidget* parent)
    : QDialog(parent), _stage(workspace.stages.stage()), _cache(workspace.baker.cache().folder()),
      _folder(new QLineEdit), _preset(new QComboBox), _first(new QSpinBox), _last(new QSpinBox),
      _progress(new QProgressBar), _problem(new QLabel) {
    setWindowTitle(tr("Export"));
    setMinimumWidth(520);
    const Path& file = workspace.document.file();
    _folder->setText(file.empty()
                         ? QDir::home().filePath("brisance-export")
                         : QString::fromStdString(Path(file).replace_extension().string() + "-export"));
    for (const ExportPreset& preset : exportPresets()) {
        QString name = QString::fromStdString(preset.name);
        _preset->addItem(name.replace(0, 1, name[0].toUpper()));
    }
    const int first = _stage->scene.time.firstFrame;
    for (QSpinBox* end : {_first, _last})
        end->setRange(first, first + workspace.baker.framesReady() - 1);
    _last->setValue(_last->maximum());
    _problem->setObjectName("warning");
    _problem->setTextFormat(Qt::PlainText);
    _problem->setWordWrap(true);

    auto* browse = new QPushButton(tr("Choose…"));
    browse->setAutoDefault(false);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    _start = buttons->addButton(tr("Export"), QDialogButtonBox::AcceptRole);
    _start->setDefault(true);
    auto* about =
        new QLabel(tr("An OpenVDB file a frame: density, temperature, flame, vel and overpressure."));
    about->setObjectName("hint");

    auto* form = new QFormLayout(this);
    form->addRow(tr("Folder"), sideBySide({_folder, browse}));
    form->addRow(tr("For"), _preset);
    form->addRow(tr("Frames"), sideBySide({_first, new QLabel(tr("to")), _last}));
    for (QWidget* wide : std::initializer_list<QWidget*>{about, _problem, _progress, buttons})
        form->addRow(wide);
    _problem->hide();
    _progress->hide();

    connect(browse, &QPushButton::clicked, this, [this] {
        if (const QString folder = QFileDialog::getExistingDirectory(this, tr("Export To"), _folder->text());
            !folder.isEmpty())
            _folder->setText(folder);
    });
    connect(_folder, &QLineEdit::textChanged, this,
            [this](const QString& text) { _start->setEnabled(!text.isEmpty() && !_worker.joinable()); });
    connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::start);
    connect(buttons, &QDialogButtonBox::rejected, this, &ExportDialog::reject);
}

void ExportDialog::start() {
    _start->setEnabled(false);
    _problem->hide();
    _progress->setValue(0);
    _progress->show();
    ExportOptions options{_cache,
                          _folder->text().toStdString(),
                          exportPresets()[_preset->currentIndex()],
                          FrameRange{_first->value(), _last->value()},
                          {},
                          [this](int done, int total) {
                              QMetaObject::invokeMethod(
                                  this, [this, done, total] { _progress->setValue(100 * done / total); });
                          }};
    _worker = std::jthread([this, options](const std::stop_token& stop) mutable {
        options.stop = stop;
        int frames = 0;
        QString error;
        try {
            frames = exportShot(*_stage, options);
        } catch (const std::exception& problem) {
            error = QString::fromUtf8(problem.what());
        }
        QMetaObject::invokeMethod(this, [this, frames, error] { finish(frames, error); });
    });
}

void ExportDialog::finish(int frames, const QString& error) {
    const bool cancelled = _worker.get_stop_token().stop_requested();
    _worker.join();
    if (cancelled)
        return QDialog::reject();
    if (error.isEmpty()) {
        Q_EMIT exported(tr("Exported %1 frames to %2").arg(frames).arg(_folder->text()));
        return accept();
    }
    _problem->setText(error);
    _problem->show();
    _progress->hide();
    _start->setEnabled(true);
}

void ExportDialog::reject() {
    if (_worker.joinable())
        _worker.request_stop();
    else
        QDialog::reject();
}

} // namespace brisance
