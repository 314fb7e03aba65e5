#include "ui/window/StatusLine.h"

#include "core/support/Text.h"
#include "ui/common/Dialogs.h"
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace brisance {

StatusLine::StatusLine(Workspace& workspace)
    : _workspace(workspace),
      _hint(new QLabel(tr("Right-drag orbits  ·  with Shift it pans  ·  F1 lists the shortcuts"))),
      _activity(new QLabel), _progress(new QProgressBar), _cancel(new QToolButton) {
    setSizeGripEnabled(false);
    setFixedHeight(fontMetrics().height() + 14);
    _hint->setObjectName("mouseHint");
    _activity->setTextFormat(Qt::PlainText);
    _progress->setFixedWidth(220);
    _cancel->setObjectName("cancel");
    for (QWidget* part : std::initializer_list<QWidget*>{_hint, _activity, _progress, _cancel})
        addPermanentWidget(part);
    connect(_cancel, &QToolButton::clicked, this, [this] {
        if (_workspace.tasks.canCancel())
            _workspace.tasks.cancel();
        else if (isLoading())
            _workspace.stages.cancel();
        else
            _workspace.baker.stop();
    });

    connect(&workspace.document, &Document::refused, this, &StatusLine::report);
    connect(&workspace.stages, &StageKeeper::began, &_loadingDelay, qOverload<>(&QTimer::start));
    connect(&_loadingDelay, &QTimer::timeout, this, &StatusLine::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &StatusLine::refresh);
    connect(&workspace.tasks, &BackgroundTasks::changed, this, &StatusLine::refresh);
    connect(
        &workspace.tasks, &BackgroundTasks::failed, this,
        [this](const QString& headline, const QString& cause) { showProblem(window(), headline, cause); });
    connect(&workspace.document, &Document::replaced, this, &QStatusBar::clearMessage);
    connect(this, &QStatusBar::messageChanged, this, &StatusLine::refresh);
    watchBakes();
}

/// In live mode nothing interrupts the artist.
void StatusLine::watchBakes() {
    Baker* baker = &_workspace.baker;
    connect(baker, &Baker::changed, this, &StatusLine::refresh);
    connect(baker, &Baker::progressed, this, &StatusLine::refresh);
    connect(baker, &Baker::finished, this,
            [this, baker](const QString& summary, const QStringList& warnings) {
                report((QStringList(summary) + warnings).join(' '));
                if (!warnings.isEmpty() && !baker->isLive())
                    showProblem(window(), tr("The result may not be what you meant."), warnings.join('\n'));
            });
    connect(baker, &Baker::needsConsent, this, [this, baker](const QString& question, const QString& reason) {
        report(tr("The frames are kept. %1").arg(reason));
        if (!baker->isLive() || baker->wasStartedByHand())
            askBeforeReplacing(window(), question, reason, tr("Simulate"),
                               [baker] { baker->startWithConsent(); });
    });
    connect(baker, &Baker::failed, this, [this, baker](const QString& message) {
        report(message);
        if (!baker->isLive())
            showProblem(window(), tr("The simulation could not go on."), message);
    });
}

bool StatusLine::isLoading() const {
    return !_workspace.stages.isCurrent() && !_loadingDelay.isActive();
}

void StatusLine::refresh() {
    const Baker& baker = _workspace.baker;
    QString activity = _workspace.tasks.label();
    if (activity.isEmpty() && isLoading())
        activity = tr("Loading meshes");
    const bool baking = activity.isEmpty() && baker.isRunning();
    if (baking) {
        // Any earlier, the blast's short steps make the time left far too long.
        constexpr double kMinFractionForEstimate = 0.1;
        // The bar counts frames, since a ramp spends most of them on a sliver of the simulated time.
        const BakeProgress& progress = baker.progress();
        const int frames = _workspace.document.scene().time.frames;
        activity = baker.isRefining()      ? tr("Refining")
                   : baker.isBakingScene() ? tr("Simulating")
                                           : tr("Simulating the scene as it was");
        _progress->setRange(0, frames);
        _progress->setValue(std::min(progress.framesDone, frames));
        _progress->setFormat(progress.fraction == 0 ? tr("Preparing…")
                             : progress.fraction < kMinFractionForEstimate
                                 ? tr("Frame %v of %m")
                                 : tr("Frame %v of %m, %1 left")
                                       .arg(QString::fromStdString(formatDuration(progress.secondsLeft))));
    } else if (!activity.isEmpty()) {
        _progress->setRange(0, 0);
    }
    _activity->setText(activity + "…");
    _activity->setVisible(!activity.isEmpty());
    _progress->setVisible(!activity.isEmpty());
    const bool cancellable = _workspace.tasks.canCancel() || isLoading();
    _cancel->setText(cancellable ? tr("Cancel") : tr("Pause"));
    _cancel->setVisible(cancellable || baker.isRunning());
    _hint->setVisible(activity.isEmpty() && currentMessage().isEmpty());
}

} // namespace brisance
