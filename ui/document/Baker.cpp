#include "ui/document/Baker.h"

#include "core/support/Error.h"
#include "core/support/Stopwatch.h"
#include "core/support/Text.h"

#include <QDir>
#include <QStandardPaths>

namespace brisance {

Baker::Baker(Document& document, StageKeeper& stages) : _document(document), _stages(stages) {
    connect(&stages, &StageKeeper::changed, this, [this] {
        launchWhenStaged();
        Q_EMIT changed();
    });
    connect(&document, &Document::replaced, this, [this] {
        abandon();
        _scratch.reset();
        useFolder(documentFolder());
    });
    connect(&document, &Document::fileChanged, this, &Baker::followFile);
}

Baker::~Baker() {
    abandon();
}

void Baker::start() {
    if (isRunning())
        return;
    _wanted = true;
    _progress = {};
    _stages.refresh();
    Q_EMIT changed();
}

void Baker::stop() {
    _wanted = false;
    _worker.request_stop();
    Q_EMIT changed();
}

bool Baker::isStale() const {
    return _framesReady > 0 && (!_stages.stage() || !_cache.belongsTo(_stages.stage()->fingerprint));
}

void Baker::launchWhenStaged() {
    if (!_stages.isCurrent() || !std::exchange(_wanted, false))
        return;
    if (!_stages.stage()) {
        Q_EMIT failed(_stages.error());
        return;
    }
    _worker = std::jthread([this, stage = _stages.stage(), folder = documentFolder(),
                            run = ++_run](const std::stop_token& stop) { work(stop, *stage, folder, run); });
}

void Baker::work(const std::stop_token& stop, const Stage& stage, const Path& folder, int run) {
    const Stopwatch sinceStart;
    Stopwatch sinceProgress;
    BakeOptions options;
    options.cache = folder;
    options.stop = stop;
    options.onProgress = [&](const BakeProgress& progress) {
        if (sinceProgress.seconds() < 0.05)
            return;
        sinceProgress.restart();
        post(run, [this, progress] {
            _progress = progress;
            Q_EMIT progressed();
        });
    };
    options.onFramesReady = [&](int frames) {
        post(run, [this, frames, cache = Cache(folder)] {
            _cache = cache;
            _framesReady = frames;
            Q_EMIT changed();
        });
    };

    std::function<void()> report;
    try {
        const BakeResult result = bake(stage, options);
        QStringList warnings;
        for (const std::string& warning : result.warnings)
            warnings << QString::fromStdString(warning);
        const QString summary = !result.finished ? tr("Stopped. Simulate goes on from here.")
                                : result.framesKept == stage.scene.time.frames
                                    ? tr("The cache is up to date.")
                                    : tr("Simulated in %1 s.").arg(sinceStart.seconds(), 0, 'f', 1);
        report = [this, summary, warnings] { Q_EMIT finished(summary, warnings); };
    } catch (const std::exception& error) {
        report = [this, message = QString::fromUtf8(error.what())] { Q_EMIT failed(message); };
    }
    post(run, [this, report] {
        _worker.join();
        followFile();
        Q_EMIT changed();
        report();
    });
}

void Baker::post(int run, const std::function<void()>& action) {
    QMetaObject::invokeMethod(
        this,
        [this, run, action] {
            if (run == _run)
                action();
        },
        Qt::QueuedConnection);
}

void Baker::abandon() {
    _wanted = false;
    ++_run;
    _worker = {};
}

Path Baker::documentFolder() {
    if (!_document.file().empty())
        return defaultCacheFolder(_document.file());
    if (!_scratch) {
        // Not the system's temporary folder, which is often in memory.
        const QString home = QStandardPaths::writableLocation(QStandardPaths::CacheLocation);
        _scratch = std::make_unique<QTemporaryDir>((QDir().mkpath(home) ? home : QDir::tempPath()) +
                                                   "/untitled-XXXXXX");
    }
    return Path(_scratch->path().toStdString()) / "cache";
}

void Baker::useFolder(const Path& folder) {
    try {
        _cache = Cache(folder);
    } catch (const Error& error) {
        _cache = Cache({});
        Q_EMIT failed(QString::fromUtf8(error.what()));
    }
    _framesReady = _cache.frameCount();
    Q_EMIT changed();
}

/// The first save takes an untitled scene's frames along. If they cannot be moved they stay in view until the
/// next bake.
void Baker::followFile() {
    if (!_scratch || isRunning() || _document.file().empty() ||
        _cache.folder().parent_path() != _scratch->path().toStdString())
        return;
    std::error_code cannot;
    std::filesystem::rename(_cache.folder(), documentFolder(), cannot);
    if (!cannot)
        useFolder(documentFolder());
}

} // namespace brisance
