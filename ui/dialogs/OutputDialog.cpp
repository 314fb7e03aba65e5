#include "ui/dialogs/OutputDialog.h"

#include "core/scene/SceneFile.h"
#include "core/support/OutOfMemory.h"
#include "ui/common/Dialogs.h"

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

/// `shot-render` beside `shot.brisance`. An untitled scene takes the first of `brisance-render`,
/// `brisance-render-2` … in the home folder that no other scene has written to.
QString defaultOutputFolder(const Document& document, const QString& suffix) {
    if (!document.file().empty())
        return QString::fromStdString(besideScene(document.file(), "").string()) + suffix;
    const QString first = QDir::home().filePath("brisance" + suffix);
    QString folder = first;
    for (int number = 2;
         OutputFolder(folder.toStdString(), 0, {{}, document.outputOwner()}).holdsAnotherScene(); ++number)
        folder = first + "-" + QString::number(number);
    return folder;
}

} // namespace

QLayout* OutputDialog::sideBySide(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    for (QWidget* widget : widgets)
        row->addWidget(widget, widget->inherits("QLabel") || widget->inherits("QPushButton") ? 0 : 1);
    return row;
}

OutputDialog::OutputDialog(Workspace& workspace, const QString& verb, QWidget* parent)
    : QDialog(parent), _workspace(workspace), _form(new QFormLayout), _folder(new QLineEdit),
      _first(new QSpinBox), _last(new QSpinBox), _progress(new QProgressBar), _problem(new QLabel) {
    setWindowTitle(verb);
    setMinimumWidth(520);
    _folder->setText(defaultOutputFolder(workspace.document, "-" + verb.toLower()));
    const int first = workspace.document.scene().time.firstFrame;
    for (QSpinBox* end : {_first, _last})
        end->setRange(first, first + workspace.baker.shotFramesReady() - 1);
    _last->setValue(_last->maximum());
    _problem->setObjectName("warning");
    _problem->setTextFormat(Qt::PlainText);
    _problem->setWordWrap(true);

    auto* browse = new QPushButton(tr("Choose…"));
    auto* current = new QPushButton(tr("Just This One"));
    current->setObjectName("justThisOne");
    for (QPushButton* button : {browse, current})
        button->setAutoDefault(false);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    _close = buttons->button(QDialogButtonBox::Cancel);
    _start = buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    _start->setObjectName("start");
    _start->setDefault(true);

    _form->addRow(tr("Folder"), sideBySide({_folder, browse}));
    _form->addRow(tr("Frames"), sideBySide({_first, new QLabel(tr("to")), _last, current}));
    auto* coarse = new QLabel(tr("These frames are not all refined yet, so the coarse ones will be used."));
    coarse->setObjectName("coarseNote");
    coarse->setWordWrap(true);
    const auto showNote = [this, coarse] { coarse->setVisible(lacksRefinedFrames()); };
    connect(_last, &QSpinBox::valueChanged, this, showNote);
    connect(&workspace.baker, &Baker::changed, this, showNote);
    auto* column = new QVBoxLayout(this);
    column->addLayout(_form);
    column->addWidget(coarse);
    showNote();
    for (QWidget* wide : std::initializer_list<QWidget*>{_problem, _progress, buttons})
        column->addWidget(wide);
    _problem->hide();
    _progress->hide();

    connect(browse, &QPushButton::clicked, this, [this] {
        if (const QString folder = QFileDialog::getExistingDirectory(this, windowTitle(), _folder->text());
            !folder.isEmpty())
            _folder->setText(folder);
    });
    connect(current, &QPushButton::clicked, this, [this, first] {
        for (QSpinBox* end : {_first, _last})
            end->setValue(first + _workspace.playhead.frame());
    });
    connect(_folder, &QLineEdit::textChanged, this,
            [this](const QString& text) { _start->setEnabled(!text.isEmpty() && !_worker.joinable()); });
    for (QSpinBox* end : {_first, _last})
        connect(end, &QSpinBox::valueChanged, this, &OutputDialog::framesChanged);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] { start(false); });
    connect(buttons, &QDialogButtonBox::rejected, this, &OutputDialog::reject);
}

bool OutputDialog::lacksRefinedFrames() const {
    const Scene& scene = _workspace.document.scene();
    return scene.refine.factor > 1 && !standsStill(scene) &&
           _workspace.document.timing().bakedFramesFor(frames().last - scene.time.firstFrame) >
               _workspace.baker.refinedReady();
}

Scene OutputDialog::sceneAsBaked() const {
    Scene scene = _workspace.stages.stage()->scene;
    if (lacksRefinedFrames())
        scene.refine.factor = 1;
    return scene;
}

FrameRange OutputDialog::frames() const {
    return {_first->value(), _last->value()};
}

void OutputDialog::setFrames(const FrameRange& range) {
    _first->setValue(range.first);
    _last->setValue(range.last);
}

void OutputDialog::start(bool mayReplaceOthers) {
    if (!_workspace.stages.stage())
        return finish(0, _workspace.stages.error());
    // Expands ~ as a shell would. A folder that is really named ~ is dangerous to remove.
    if (const QString typed = _folder->text(); typed == "~" || typed.startsWith("~/"))
        _folder->setText(QDir::homePath() + typed.mid(1));
    _start->setEnabled(false);
    _close->setText(tr("Cancel"));
    _problem->hide();
    _progress->setValue(0);
    _progress->show();
    FrameJob job{_workspace.baker.cache().folder(),
                 _folder->text().toStdString(),
                 frames(),
                 {},
                 [this](int done, int total) {
                     QMetaObject::invokeMethod(
                         this, [this, done, total] { _progress->setValue(100 * done / total); });
                 },
                 _workspace.document.outputOwner(),
                 mayReplaceOthers};
    _worker = std::jthread(
        [this, job, scene = sceneAsBaked(), work = plannedWork()](const std::stop_token& stop) mutable {
            job.stop = stop;
            int count = 0;
            QString error;
            try {
                // A mesh's file may have changed since the window last looked, and the frames be stale.
                count = work(prepareStage(scene, _workspace.stages.library()), job);
            } catch (const ReplacesAnotherScene& problem) {
                QMetaObject::invokeMethod(
                    this, [this, cause = QString::fromUtf8(problem.what())] { askToReplace(cause); });
                return;
            } catch (const std::exception& problem) {
                error = QString::fromStdString(messageOf(problem));
            }
            QMetaObject::invokeMethod(this, [this, count, error] { finish(count, error); });
        });
}

void OutputDialog::askToReplace(const QString& cause) {
    finish(0, tr("%1 Choose another folder, to keep it.").arg(cause));
    if (isVisible())
        askBeforeReplacing(this, tr("Replace another scene's files?"), cause, tr("Replace"),
                           [this] { start(true); });
}

void OutputDialog::finish(int frames, const QString& error) {
    const bool cancelled = _worker.get_stop_token().stop_requested();
    _worker = {};
    if (cancelled)
        return QDialog::reject();
    _problem->setText(error);
    _problem->setVisible(!error.isEmpty());
    _progress->hide();
    _start->setEnabled(true);
    _close->setText(tr("Close"));
    if (error.isEmpty()) {
        Q_EMIT written((frames == 1 ? tr("Wrote %1 frame to %2") : tr("Wrote %1 frames to %2"))
                           .arg(frames)
                           .arg(_folder->text()));
        onWritten();
    }
}

void OutputDialog::reject() {
    if (_worker.joinable())
        _worker.request_stop();
    else
        QDialog::reject();
}

} // namespace brisance
