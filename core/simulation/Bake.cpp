#include "core/simulation/Bake.h"

#include "core/cache/CacheWriter.h"
#include "core/flow/Simd.h"
#include "core/simulation/Checkpoint.h"
#include "core/simulation/MemoryBudget.h"
#include "core/simulation/Records.h"
#include "core/support/Stopwatch.h"
#include "core/support/Threads.h"

#include <future>

namespace brisance {
namespace {

/// Guesses the time left from how fast simulated time has been passing.
class Pace {
public:
    explicit Pace(double startTime) : _lastTime(startTime) {}

    double secondsLeft(double time, double duration) {
        const double wall = _watch.seconds();
        _watch.restart();
        const double memory = std::exp(-wall / 2);
        _wall = memory * _wall + wall;
        _simulated = memory * _simulated + std::max(0.0, time - std::exchange(_lastTime, time));
        return _simulated > 0 ? (duration - time) * _wall / _simulated : 0;
    }

private:
    Stopwatch _watch;
    double _lastTime;
    double _wall = 0;
    double _simulated = 0;
};

class Bake {
public:
    Bake(const Stage& stage, const BakeOptions& options, CacheWriter& cache)
        : _timing(stage.scene.time), _options(options), _cache(cache), _simulation(stage) {}

    BakeResult run(int wholeFrames) {
        const int kept = resume(wholeFrames);
        Pace pace(_simulation.clock().time);
        Stopwatch sinceCheckpoint;
        for (int frame = kept; frame < _timing.frames; ++frame) {
            const Stopwatch solving;
            const bool arrived =
                frame == 0 || _simulation.advanceTo(_timing.timeOf(frame), [&](const Clock& clock) {
                    if (_options.onProgress)
                        _options.onProgress({clock.time / _timing.duration,
                                             pace.secondsLeft(clock.time, _timing.duration), frame});
                    return !_options.stop.stop_requested();
                });
            const double seconds = solving.seconds();
            finishWriting();
            if (!arrived || (frame > 0 && sinceCheckpoint.seconds() >= _options.checkpointSeconds)) {
                saveCheckpoint(_cache, _simulation.lastStart(),
                               {frame - 1, _cache.probeBytes(), _solverSeconds});
                sinceCheckpoint.restart();
            }
            if (!arrived)
                return {false, kept, _simulation.warnings()};
            _solverSeconds += seconds;
            startWriting(frame);
        }
        finishWriting();
        _cache.finish(formatReport(_simulation, _solverSeconds, tbb::this_task_arena::max_concurrency(),
                                   simdTarget(), _cache.probeBytes()));
        return {true, kept, _simulation.warnings()};
    }

private:
    /// Returns how many frames need no baking.
    int resume(int wholeFrames) {
        SimulationState state = SimulationState::stillAir(_simulation.stage());
        const std::optional<CheckpointMark> mark = loadCheckpoint(_cache, state);
        const bool usable = mark && mark->frame < wholeFrames && mark->probeBytes <= _cache.probeBytes();
        if (usable) {
            _simulation.restore(state);
            _simulation.takeReadings();
            _solverSeconds = mark->solverSeconds;
        }
        const int kept = usable ? mark->frame + 1 : 0;
        _cache.keepOnly(kept, usable ? mark->probeBytes : 0);
        announce(kept);
        return kept;
    }

    /// Packs the frame with every thread, then leaves the disk to one that mostly waits, while the solver
    /// goes on.
    void startWriting(int frame) {
        FrameContents contents = frameContents(_simulation, frame);
        EncodedFrame encoded = encodeFrame(contents, _simulation.gas(), _simulation.solids().walls(),
                                           _simulation.stage().scene.burning);
        _writing = std::async(std::launch::async, [this, contents = std::move(contents),
                                                   encoded = std::move(encoded),
                                                   readings = _simulation.takeReadings()] {
            _cache.addFrame(contents, encoded, formatProbeRows(readings, _simulation.stage().scene.probes));
            announce(contents.index + 1);
        });
    }

    void finishWriting() {
        if (_writing.valid())
            _writing.get();
    }

    void announce(int frames) const {
        if (_options.onFramesReady)
            _options.onFramesReady(frames);
    }

    const Timing& _timing;
    const BakeOptions& _options;
    CacheWriter& _cache;
    Simulation _simulation;
    double _solverSeconds = 0;
    std::future<void> _writing; ///< Last, so that it is waited for before the rest goes.
};

} // namespace

BakeResult bake(const Stage& stage, const BakeOptions& options) {
    // Before the cache is claimed, so that a slip of the keyboard costs no earlier bake.
    if (const Cache earlier(options.cache);
        !earlier.belongsTo(stage.fingerprint) || earlier.frameCount() < stage.scene.time.frames)
        requireMemoryForShot(stage.scene);
    CacheWriter cache(options.cache, stage);
    const int wholeFrames = cache.countWholeFrames();
    if (wholeFrames == stage.scene.time.frames && cache.isFinished()) {
        cache.rewriteBodyRows(wholeFrames);
        // A bake that was killed as it finished leaves this behind.
        std::filesystem::remove(cache.checkpointFile());
        if (options.onFramesReady)
            options.onFramesReady(wholeFrames);
        return {true, wholeFrames, {}};
    }
    return withThreads(options.threads, [&] { return Bake(stage, options, cache).run(wholeFrames); });
}

} // namespace brisance
