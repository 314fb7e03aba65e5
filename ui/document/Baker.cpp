#include "ui/document/Baker.h"

#include "core/cache/CacheCopy.h"
#include "core/cache/CacheWriter.h"
#include "core/cache/FrameJob.h"
#include "core/cache/RefinedCache.h"
#include "core/cache/ReplacedBakes.h"
#include "core/simulation/BakeCheck.h"
#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "core/support/Stopwatch.h"
#include "core/support/Text.h"

namespace brisance {

Baker::Baker(Document& document, StageKeeper& stages) : _document(document), _stages(stages) {
    connect(&stages, &StageKeeper::changed, this, &Baker::followStage);
    connect(&document, &Document::replaced, this, &Baker::followDocument);
    connect(&document, &Document::fileChanged, this, &Baker::followFile);
    connect(&_editDebounce, &QTimer::timeout, this, [this] {
        start();
        _startedByHand = false;
    });
}

void Baker::start() {
    _adoptionPending.clear();
    _startPending = _startedByHand = true;
    _stages.refresh();
    Q_EMIT changed();
}

void Baker::refine() {
    constexpr int usualFactor = 4;
    if (_document.scene().refine.factor == 1)
        _document.edit(tr("Set Refine Factor"), [](Scene& scene) { scene.refine.factor = usualFactor; });
    _refinePending = true;
    start();
}

void Baker::adopt(const Path& cache) {
    stop();
    start();
    _adoptionPending = cache;
}

/// Whether an edit, such as an undo, has come back to a bake or a refine that was replaced.
bool Baker::canBringBack() const {
    return !isRunning() && _stages.isCurrent() && _stages.stage() && replacedBakeOf(_cache, *_stages.stage());
}

void Baker::countFrames() {
    const std::optional<Cache::Manifest>& manifest = _cache.manifest();
    _framesHolding =
        !isStale() ? _framesReady
        : _stages.stage()
            ? std::min(_framesReady, manifest->framesSharedWith(Cache::Manifest::of(*_stages.stage())))
            : 0;
    const RefinedCache refined(_cache, _document.scene());
    _refinedId = refined.fingerprint();
    _refinedReady = refined.frameCount();
}

void Baker::startWithConsent() {
    _refinePending = _launchedRefine.has_value();
    _consentFor = _launchedFingerprint;
    start();
}

void Baker::stop() {
    _startPending = _refinePending = false;
    _editDebounce.stop();
    _worker.request_stop();
    Q_EMIT changed();
}

bool Baker::isBakingScene() const {
    return _startPending ||
           (isRunning() && _stages.stage() && _stages.stage()->fingerprint == _launchedFingerprint);
}

void Baker::setLive(bool live) {
    if (std::exchange(_live, live) == live)
        return;
    if (live) {
        _document.edit(tr("Set Quality"), [](Scene& scene) { scene.domain.quality = Quality::Draft; });
        start();
    } else {
        _editDebounce.stop();
        Q_EMIT changed();
    }
}

int Baker::shotFramesReady() const {
    const ShotTiming& timing = _document.timing();
    return standsStill(_document.scene()) ? timing.frames : timing.framesFrom(_framesReady);
}

bool Baker::isStale() const {
    return _framesReady > 0 && !standsStill(_document.scene()) &&
           (!_stages.stage() || !_cache.belongsTo(_stages.stage()->fingerprint));
}

void Baker::followStage() {
    countFrames();
    _live = _live && _document.scene().domain.quality == Quality::Draft;
    if (canBringBack()) {
        _adoptionPending.clear();
        _startPending = true;
        _startedByHand = false;
    }
    launchWhenReady();
    if (_live && !_startPending && _stages.stage() && _stages.stage()->fingerprint != _launchedFingerprint)
        _editDebounce.start();
    else
        _editDebounce.stop();
    Q_EMIT changed();
}

void Baker::launchWhenReady() {
    if (!_startPending || !_stages.isCurrent())
        return;
    const std::shared_ptr<const Stage> stage = _stages.stage();
    const auto refine = stage && _refinePending ? std::optional(stage->scene.refine) : std::nullopt;
    if (stage && _worker.joinable()) {
        // Either it is this very bake, or this is called again when it has stopped.
        if (stage->fingerprint == _launchedFingerprint && (!refine || refine == _launchedRefine) &&
            !_worker.get_stop_token().stop_requested())
            _startPending = _refinePending = false;
        else
            _worker.request_stop();
        return;
    }
    _startPending = _refinePending = _refining = false;
    try {
        if (!stage)
            throw Error(_stages.error().toStdString());
        const Path folder = documentFolder();
        _progress = {};
        _launchedFingerprint = stage->fingerprint;
        _launchedRefine = refine;
        _workerRun = ++_run;
        _worker = std::jthread([this, stage, folder, run = _run, keepAlive = _scratch,
                                refines = refine.has_value(), adopted = std::exchange(_adoptionPending, {}),
                                hasConsent = std::exchange(_consentFor, {}) ==
                                             _launchedFingerprint](const std::stop_token& stop) {
            work(stop, *stage, folder, run, hasConsent, refines, adopted);
        });
    } catch (const Error& error) {
        Q_EMIT failed(QString::fromUtf8(error.what()));
    }
}

void Baker::work(const std::stop_token& stop, const Stage& stage, const Path& folder, int run,
                 bool hasConsent, bool refines, const Path& adopted) {
    constexpr double kSecondsBetweenProgress = 0.25; // Any faster, and the time left cannot be read.
    Stopwatch sinceProgress;
    BakeOptions options;
    options.cache = folder;
    options.stop = stop;
    options.upgrade = hasConsent;
    options.refine = refines;
    options.onRefineProgress = [&](const BakeProgress& progress) {
        post(run, [this, progress] {
            const bool isNews = !std::exchange(_refining, true) || progress.framesDone != _refinedReady;
            _progress = progress;
            Q_EMIT progressed();
            if (isNews) {
                countFrames();
                Q_EMIT changed();
            }
        });
    };
    options.onProgress = [&](const BakeProgress& progress) {
        if (sinceProgress.seconds() < kSecondsBetweenProgress)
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
            countFrames();
            Q_EMIT changed();
        });
    };

    Report report;
    try {
        if (!adopted.empty())
            report = adoptAndReport(stage, Cache(adopted), options);
        else if (!hasConsent)
            report = askFirst(stage, folder, refines);
        else if (whyNothingExplodes(stage))
            _lastInertStage = stage.fingerprint;
        if (!report)
            report = bakeAndReport(stage, options);
    } catch (const std::exception& error) {
        report = [this, message = QString::fromStdString(messageOf(error))] { Q_EMIT failed(message); };
    }
    QMetaObject::invokeMethod(
        this,
        [this, run, report] {
            _worker.join();
            const bool isStillWanted = run == _run && !_startPending;
            followFile();
            launchWhenReady();
            Q_EMIT changed();
            if (isStillWanted)
                report();
        },
        Qt::QueuedConnection);
}

/// Empty if the bake would lose nothing that the artist may want.
Baker::Report Baker::askFirst(const Stage& stage, const Path& folder, bool refines) {
    const auto ask = [this](const QString& question, const std::string& reason) {
        return
            [this, question, text = QString::fromStdString(reason)] { Q_EMIT needsConsent(question, text); };
    };
    const Cache cache(folder);
    const bool isSameStage = cache.belongsTo(stage.fingerprint);
    // Another solver's finished frames can be refined as they are.
    if (cache.frameCount() > 0 && isSameStage && cache.isOfAnotherSolver() &&
        !(refines && cache.readReport()))
        return ask(tr("Replace these frames?"),
                   "They were baked by " + cache.otherSolverLabel() +
                       ". This one starts from the first frame, and its result may differ. Keep Take saves "
                       "them first.");
    if (isSameStage || replacedBakeOf(cache, stage))
        return {};
    const std::optional<std::string> reason = whyNothingExplodes(stage);
    if (reason && cache.frameCount() > 0 && !cache.belongsTo(_lastInertStage))
        return ask(tr("Nothing will explode. Replace the frames anyway?"), *reason);
    if (reason)
        _lastInertStage = stage.fingerprint;
    return {};
}

Baker::Report Baker::adoptAndReport(const Stage& stage, const Cache& source, const BakeOptions& options) {
    if (!source.belongsTo(stage.fingerprint))
        return [this] {
            Q_EMIT finished(tr("A mesh has changed since that take, so its frames do not fit."), {});
        };
    CacheWriter cache(options.cache, stage);
    if (cache.countWholeFrames() <= source.frameCount()) {
        cache.keepOnly(0, 0);
        shareFrames(source, source.frameCount(), stage.scene, options.cache, options.stop);
    }
    options.onFramesReady(cache.frameCount());
    return [this] { Q_EMIT finished(tr("The take's scene and frames are back."), {}); };
}

Baker::Report Baker::bakeAndReport(const Stage& stage, const BakeOptions& options) {
    const Stopwatch sinceStart;
    const BakeResult result = bake(stage, options);
    QStringList warnings;
    for (const std::string& warning : result.warnings)
        warnings << QString::fromStdString(warning);
    const QString summary =
        result.refined     ? (result.finished ? tr("Refined in %1 s.").arg(sinceStart.seconds(), 0, 'f', 1)
                                              : tr("Paused. Refine goes on from here."))
        : !result.finished ? tr("Paused. Resume goes on from here.")
        : result.framesKept == stage.scene.time.frames
            ? tr("The cache is up to date.")
            : tr("Simulated in %1 s.").arg(sinceStart.seconds(), 0, 'f', 1);
    return [this, summary, warnings] { Q_EMIT finished(summary, warnings); };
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

/// A bake of the previous document is asked to stop, and not waited for.
void Baker::followDocument() {
    _startPending = _refinePending = _live = false;
    _editDebounce.stop();
    ++_run;
    _worker.request_stop();
    _scratch.reset();
    useFolder([this] {
        return _document.file().empty() ? documentFolder() : defaultCacheFolder(_document.file());
    });
}

Path Baker::documentFolder() {
    if (const Path& file = _document.file(); !file.empty() && canWriteBeside(file))
        return defaultCacheFolder(file);
    if (!_scratch)
        _scratch = std::make_shared<Scratch>();
    return _scratch->folder() / "cache";
}

void Baker::useFolder(const std::function<Path()>& find) {
    try {
        _cache = Cache(find());
    } catch (const Error& error) {
        _cache = Cache({});
        Q_EMIT failed(QString::fromUtf8(error.what()));
    }
    _framesReady = _cache.frameCount();
    countFrames();
    Q_EMIT changed();
}

/// The first save takes an untitled scene's frames along. If they cannot be moved they stay in view until the
/// next bake.
void Baker::followFile() {
    if (!_scratch || _worker.joinable() || _document.file().empty() || _framesReady == 0 ||
        _cache.folder().parent_path() != _scratch->folder())
        return;
    std::error_code renameError;
    std::filesystem::rename(_cache.folder(), defaultCacheFolder(_document.file()), renameError);
    if (!renameError)
        useFolder([this] { return defaultCacheFolder(_document.file()); });
}

} // namespace brisance
