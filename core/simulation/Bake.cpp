#include "core/simulation/Bake.h"

#include "core/cache/CacheWriter.h"
#include "core/cache/FrameJob.h"
#include "core/cache/RefinedCache.h"
#include "core/gas/Simd.h"
#include "core/refine/RefineEstimate.h"
#include "core/refine/RefinePass.h"
#include "core/simulation/Checkpoint.h"
#include "core/simulation/GrowingDomain.h"
#include "core/simulation/MemoryBudget.h"
#include "core/simulation/Records.h"
#include "core/support/RateEstimator.h"
#include "core/support/Stopwatch.h"
#include "core/support/Text.h"
#include "core/support/Threads.h"

#include <future>

namespace brisance {
namespace {

/// The time left is by the pace of so short a while, because steps lengthen a hundredfold as the blast
/// weakens.
constexpr double kPaceSeconds = 2;

bool isComplete(const CacheWriter& cache) {
    return cache.countWholeFrames() == cache.manifest()->timing.frames && cache.isFinished();
}

/// Simulates from the checkpoint, or from time 0, and writes each frame that the cache lacks. A frame that it
/// has is compared and not written, so an unusable checkpoint or a damaged frame costs only time.
class Bake {
public:
    Bake(Simulation& simulation, const BakeOptions& options, CacheWriter& cache)
        : _timing(simulation.stage().scene.time), _options(options), _cache(cache), _simulation(simulation) {}

    BakeResult run() {
        _cache.removePartialFiles();
        _cache.rewriteBodyRows(_timing.frames);
        const int first = resume().value_or(-1) + 1;
        if (first == 0)
            _cache.rewindProbes(0);
        announce();
        RateEstimator rate({.seconds = kPaceSeconds}, _simulation.clock().time / _timing.duration);
        Stopwatch sinceCheckpoint;
        for (int frame = first; frame < _timing.frames; ++frame) {
            const Stopwatch solving;
            const bool arrived = frame == 0 || solveTo(frame, rate);
            const double seconds = solving.seconds();
            finishWriting();
            const bool isDue =
                !arrived || (frame > 0 && sinceCheckpoint.seconds() >= _options.checkpointSeconds);
            if (isDue && frame > _laterCheckpoint) {
                saveCheckpoint(_cache, _simulation.lastStart(),
                               {frame - 1, _cache.probePosition(), _solverSeconds});
                sinceCheckpoint.restart();
            }
            if (!arrived)
                return {false, first, _simulation.warnings(), _framesWritten};
            _solverSeconds += seconds;
            if (record(frame) == Recorded::Written)
                continue;
            // This run is the one that the cache holds, so what follows the last gap need not be simulated.
            if (isComplete(_cache)) {
                std::filesystem::remove(_cache.checkpointFile());
                return {true, first, _cache.readReport()->warnings, _framesWritten};
            }
            if (frame < _laterCheckpoint && _laterCheckpoint < _cache.countWholeFrames())
                frame = resume().value_or(frame);
        }
        finishWriting();
        _cache.finish(formatReport(_simulation, _solverSeconds, tbb::this_task_arena::max_concurrency(),
                                   simdTarget(), _cache.probePosition()));
        return {true, first, _simulation.warnings(), _framesWritten};
    }

private:
    enum class Recorded { Written, AlreadyThere };

    /// Restores the checkpoint, and returns its frame. None if it is unusable, or lies beyond a gap.
    std::optional<int> resume() {
        _laterCheckpoint = 0;
        SimulationState state = SimulationState::stillAir(_simulation.stage());
        const std::optional<CheckpointMark> mark = loadCheckpoint(_cache, state);
        if (!mark)
            return {};
        if (mark->probeBytes > _cache.probeBytes()) {
            // Or it would seem usable once probes.csv has grown again, whichever run wrote that.
            std::filesystem::remove(_cache.checkpointFile());
            return {};
        }
        if (mark->frame >= _cache.countWholeFrames()) {
            _laterCheckpoint = int(mark->frame);
            return {};
        }
        _simulation.restore(state);
        _simulation.takeReadings();
        _solverSeconds = mark->solverSeconds;
        _cache.rewindProbes(mark->probeBytes);
        return int(mark->frame);
    }

    bool solveTo(int frame, RateEstimator& rate) {
        return _simulation.advanceTo(_timing.timeOf(frame), [&](const Clock& clock) {
            if (_options.onProgress)
                _options.onProgress(
                    {clock.time / _timing.duration, rate.secondsLeft(clock.time / _timing.duration), frame});
            return !_options.stop.stop_requested();
        });
    }

    /// Encodes the frame with every thread, then leaves the writing to one that mostly waits for the disk,
    /// while the solver goes on.
    Recorded record(int frame) {
        const Scene& scene = _simulation.stage().scene;
        FrameContents contents = frameContents(_simulation, frame);
        EncodedFrame encoded =
            encodeFrame(contents, _simulation.gas(), _simulation.solids().walls(), scene.burning,
                        _simulation.clock().isSlow() ? Precision::Smoothed : Precision::Full);
        if (_cache.isWhole(frame)) {
            if (_cache.holds(frame, encoded)) {
                _cache.addProbeRows(formatProbeRows(_simulation.takeReadings(), scene.probes));
                return Recorded::AlreadyThere;
            }
            leaveEarlierRun(frame);
        }
        ++_framesWritten;
        _writing = std::async(std::launch::async,
                              [this, &scene, contents = std::move(contents), encoded = std::move(encoded),
                               readings = _simulation.takeReadings()] {
                                  _cache.addFrame(contents, encoded, formatProbeRows(readings, scene.probes));
                                  announce();
                              });
        return Recorded::Written;
    }

    /// The cache's frames from this one on do not follow from those before, as they are now simulated.
    void leaveEarlierRun(int frame) {
        if (std::exchange(_laterCheckpoint, 0) >= frame)
            std::filesystem::remove(_cache.checkpointFile());
        _cache.setAside("Frame " + std::to_string(_timing.firstFrame + frame) +
                            " came out differently than before, as it may on another kind of processor, so "
                            "the shot was baked anew from there.",
                        frame, _cache.probePosition());
    }

    void finishWriting() {
        if (_writing.valid())
            _writing.get();
    }

    void announce() const {
        if (_options.onFramesReady)
            _options.onFramesReady(_cache.countWholeFrames());
    }

    const Timing& _timing;
    const BakeOptions& _options;
    CacheWriter& _cache;
    Simulation& _simulation;
    double _solverSeconds = 0;
    int _framesWritten = 0;
    /// The frame of a checkpoint beyond a gap, to jump to once the gap is filled; 0 if there is none.
    int _laterCheckpoint = 0;
    std::future<void> _writing; ///< Last, so that it is waited for before the rest goes.
};

BakeResult keepCompleteCache(CacheWriter& cache, const BakeOptions& options) {
    const int frames = cache.countWholeFrames();
    cache.rewriteBodyRows(frames);
    // A bake that was killed as it finished leaves this behind.
    std::filesystem::remove(cache.checkpointFile());
    if (options.onFramesReady)
        options.onFramesReady(frames);
    BakeResult result{true, frames, warningsAbout(cache)};
    const Cache::Report report = *cache.readReport();
    result.warnings.insert(result.warnings.end(), report.warnings.begin(), report.warnings.end());
    return result;
}

/// This solver cannot add to another's frames. An older one's unfinished bake makes way. Throws InputError
/// for a damaged finished one, and for a newer solver's.
void leaveOtherSolver(CacheWriter& cache) {
    const std::string bakedBy =
        "The cache " + inQuotes(cache.folder().string()) + " was baked by " + cache.otherSolverLabel();
    if (cache.readReport()) {
        const int whole = cache.countWholeFrames();
        const Path damaged =
            whole < cache.manifest()->timing.frames ? cache.frameFile(whole).filename() : Cache::kProbesName;
        throw InputError(bakedBy + ", so this one cannot repair " + inQuotes(damaged.string()) +
                         ", which is damaged or missing. The rest still renders and exports. To replace it "
                         "all, bake with --upgrade.");
    }
    if (cache.manifest()->solver > kSolverVersion)
        throw InputError(bakedBy +
                         ", and is unfinished. Resume it with that version of Brisance, or bake with "
                         "--upgrade to replace it.");
    cache.setAside(bakedBy + ", and was unfinished, so the shot was baked from the start.");
}

void requireMemoryToRefine(double bytes, int factor) {
    if (fitsInMemory(bytes))
        return;
    int fitting = factor - 1;
    while (fitting > 1 && !fitsInMemory(bytes * std::pow(double(fitting) / factor, 3)))
        --fitting;
    throw InputError("refine.factor: " + std::to_string(factor) + " would need about " + formatBytes(bytes) +
                     " of memory, more than this machine has. Try " + std::to_string(fitting) +
                     ", or a shorter shot.");
}

/// For a finished bake.
void refine(const Stage& stage, const BakeOptions& options, const CacheWriter& cache, BakeResult& result) {
    const Scene& scene = stage.scene;
    RefinedCache refined(cache, scene);
    refined.removeIfOrphaned();
    if (!options.refine || scene.refine.factor == 1)
        return;
    if (refined.frameCount() < scene.time.frames)
        requireMemoryToRefine(estimateRefine(stage, cache).memoryBytes, scene.refine.factor);
    RefineOptions refining{options.cache, options.stop, {}};
    // Its checkpoints are several times larger than the bake's.
    constexpr double checkpointSpacing = 6;
    refining.checkpointSeconds = checkpointSpacing * options.checkpointSeconds;
    if (options.onRefineProgress)
        refining.onProgress = [&](double fraction, double secondsLeft, int frames) {
            options.onRefineProgress({fraction, secondsLeft, frames});
        };
    const RefineResult fine = refineBake(stage, refining);
    result.finished = fine.finished;
    result.refined = !fine.wasWhole;
}

BakeResult completeCache(CacheWriter& cache, std::optional<Simulation>& simulation, const Stage& stage,
                         const BakeOptions& options) {
    if (options.upgrade && cache.isOfAnotherSolver())
        cache.keepOnly(0, 0);
    if (isComplete(cache))
        return keepCompleteCache(cache, options);
    if (cache.isOfAnotherSolver())
        leaveOtherSolver(cache);
    if (!simulation)
        simulation.emplace(stage);
    BakeResult result = Bake(*simulation, options, cache).run();
    result.warnings.insert(result.warnings.begin(), cache.warnings().begin(), cache.warnings().end());
    return result;
}

BakeResult bakeOnThisArena(const Stage& stage, const BakeOptions& options) {
    // A stage that cannot start fails before the cache is claimed, so that a typing error costs no bake.
    std::optional<Simulation> simulation;
    if (const Cache earlier(options.cache); !earlier.belongsTo(stage.fingerprint) ||
                                            earlier.frameCount() < stage.scene.time.frames ||
                                            (options.upgrade && earlier.isOfAnotherSolver())) {
        requireMemoryForShot(stage.scene);
        // Only what is hopeless, since the charges say little of the smoke. The bake will say more.
        if (options.refine)
            requireMemoryToRefine(estimateRefine(stage).memoryBytes / 2, stage.scene.refine.factor);
        simulation.emplace(stage);
    }
    CacheWriter cache(options.cache, stage);
    BakeResult result = completeCache(cache, simulation, stage, options);
    simulation.reset();
    // The report keeps it, since the fade is a look and may be taken off again.
    if (stage.scene.fire.edgeFade > 0)
        std::erase_if(result.warnings, isCutWarning);
    if (result.finished)
        refine(stage, options, cache, result);
    return result;
}

} // namespace

BakeResult bake(const Stage& stage, const BakeOptions& options) {
    return withThreads(options.threads, [&] { return bakeOnThisArena(stage, options); });
}

} // namespace brisance
