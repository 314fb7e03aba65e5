#pragma once

#include "core/cache/Cache.h"
#include "core/simulation/Bake.h"
#include "ui/document/StageKeeper.h"

#include <QTemporaryDir>

#include <thread>

namespace brisance {

/// The document's cache, and the worker thread that bakes it.
class Baker : public QObject {
    Q_OBJECT
public:
    Baker(Document& document, StageKeeper& stages);
    ~Baker() override;

    /// Bakes the scene as it is now, once its meshes are loaded.
    void start();
    /// Returns at once. The solver stops after its step, and a later start resumes.
    void stop();
    bool isRunning() const { return _wanted || _worker.joinable(); }
    const BakeProgress& progress() const { return _progress; }

    const Cache& cache() const { return _cache; }
    int framesReady() const { return _framesReady; }
    /// Whether the frames are of another scene than the document's.
    bool isStale() const;

Q_SIGNALS:
    /// In whether it runs, or in the frames that there are.
    void changed();
    void progressed();
    void finished(const QString& summary, const QStringList& warnings);
    void failed(const QString& message);

private:
    void launchWhenStaged();
    void work(const std::stop_token& stop, const Stage& stage, const Path& folder, int run);
    void post(int run, const std::function<void()>& action);
    void abandon();
    Path documentFolder();
    void useFolder(const Path& folder);
    void followFile();

    Document& _document;
    StageKeeper& _stages;
    std::unique_ptr<QTemporaryDir> _scratch; ///< An untitled scene's cache.
    Cache _cache{{}};
    int _framesReady = 0;
    BakeProgress _progress;
    bool _wanted = false;
    int _run = 0; ///< Counts bakes, so that news of an abandoned one is dropped.
    std::jthread _worker;
};

} // namespace brisance
