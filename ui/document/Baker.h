#pragma once // Internal: see app/api.

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "ui/common/Delay.h"
#include "ui/document/Scratch.h"
#include "ui/document/StageKeeper.h"
#include <thread>

namespace brisance {

/// The document's cache, and the worker thread that bakes it.
class Baker : public QObject {
    Q_OBJECT
public:
    Baker(Document& document, StageKeeper& stages);

    /// Bakes the scene as it is now, once its meshes are loaded. A running bake of an earlier version of it
    /// is stopped. If that would replace good frames with none of a blast, or another solver's bake, it emits
    /// `needsConsent` instead.
    void start();
    /// The same, after the artist has agreed to what `needsConsent` asked.
    void startWithConsent();
    /// The same as `start`, and then refines the frames. A scene with no refine.factor is given the usual
    /// one.
    void refine();
    /// In place of a bake, takes that cache's frames, if they are of the scene as it is now.
    void adopt(const Path& cache);
    /// Returns at once. The solver stops after its step, and a later start resumes.
    void stop();
    bool isRunning() const { return _startPending || (_worker.joinable() && _workerRun == _run); }
    /// Whether what runs, or is about to, is the scene as it is now.
    bool isBakingScene() const;
    const BakeProgress& progress() const { return _progress; }

    /// Live mode sets the quality to draft, and bakes after each edit. Any other quality ends it.
    void setLive(bool live);
    bool isLive() const { return _live; }
    /// Whether the last bake was asked for, and did not just follow an edit in live mode.
    bool wasStartedByHand() const { return _startedByHand; }

    const Cache& cache() const { return _cache; }
    int framesReady() const { return _framesReady; }
    /// How many of the shot's frames, from the first, can be shown with them.
    int shotFramesReady() const;
    /// How many of the bake's, from the first, are refined as the document now asks.
    int refinedReady() const { return _refinedReady; }
    /// Of those refined frames.
    std::uint64_t refinedId() const { return _refinedId; }
    /// Whether the coarse frames are done, and `progress` is that of refining them.
    bool isRefining() const { return isRunning() && _refining; }
    /// Whether the frames are of another scene than the document's.
    bool isStale() const;
    /// How many of the frames, from the first, are also those of the document's scene.
    int framesHolding() const { return _framesHolding; }

Q_SIGNALS:
    /// It has started or stopped, or the frames have changed.
    void changed();
    void progressed();
    void finished(const QString& summary, const QStringList& warnings);
    void failed(const QString& message);
    /// No frame has been touched.
    void needsConsent(const QString& question, const QString& reason);

private:
    void followStage();
    void countFrames();
    bool canBringBack() const;
    void launchWhenReady();
    void work(const std::stop_token& stop, const Stage& stage, const Path& folder, int run, bool hasConsent,
              bool refines, const Path& adopted);
    /// What to do on the window's thread about a bake that has ended, or was not started.
    using Report = std::function<void()>;
    Report askFirst(const Stage& stage, const Path& folder, bool refines);
    Report adoptAndReport(const Stage& stage, const Cache& source, const BakeOptions& options);
    Report bakeAndReport(const Stage& stage, const BakeOptions& options);
    void post(int run, const std::function<void()>& action);
    void followDocument();
    Path documentFolder();
    void useFolder(const std::function<Path()>& find);
    void followFile();

    Document& _document;
    StageKeeper& _stages;
    std::shared_ptr<Scratch> _scratch; ///< For a scene with no file, or in a folder that cannot be written.
    Cache _cache{{}};
    int _framesReady = 0;
    int _framesHolding = 0;
    int _refinedReady = 0;
    std::uint64_t _refinedId = 0;
    bool _refinePending = false;
    Path _adoptionPending; ///< Empty unless the pending start is to take frames from there.
    bool _refining = false;
    std::optional<Refine> _launchedRefine; ///< What the last bake was to refine by, if at all.
    BakeProgress _progress;
    bool _startPending = false;
    bool _live = false;
    bool _startedByHand = false;
    Delay _editDebounce{200};                 ///< ms; longer than the pauses within a drag.
    std::uint64_t _launchedFingerprint = 0;   ///< Of the last bake.
    std::optional<std::uint64_t> _consentFor; ///< The fingerprint of a stage, for its next bake.
    /// The last stage that was baked though nothing explodes. Its frames are not worth a question.
    /// Only the worker uses it.
    std::uint64_t _lastInertStage = 0;
    int _run = 0; ///< Counts bakes and documents, so that signals from an abandoned one are dropped.
    int _workerRun = 0;
    std::jthread _worker; ///< Last, so that it has stopped before the rest goes.
};

} // namespace brisance
