#include "core/simulation/Bake.h"

#include "core/cache/CacheWriter.h"
#include "core/cache/FrameJob.h"
#include "core/cache/RefinedCache.h"
#include "core/cache/ReplacedBakes.h"
#include "core/gas/Simd.h"
#include "core/refine/RefineEstimate.h"
#include "core/refine/RefinePass.h"
#include "core/simulation/BakeCheckpoints.h"
#include "core/simulation/GrowingDomain.h"
#include "core/simulation/MemoryBudget.h"
#include "core/simulation/Records.h"
#include "core/stage/Approval.h"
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

/// Simulates from the latest checkpoint that will do, or from time 0, and writes each frame that the cache
/// lacks. A frame that it has is compared and not written, so an unusable checkpoint or a damaged frame costs
/// only time.
class Bake {
public:
    Bake(Simulation& simulation, const BakeOptions& options, CacheWriter& cache)
        : _timing(simulation.stage().scene.time), _options(options), _cache(cache), _simulation(simulation),
          _checkpoints(cache, simulation, options) {
        for (int frame = 0; frame < _timing.frames; ++frame)
            _times.push_back(_timing.sampleTime(frame));
    }

    BakeResult run() {
        _cache.removePartialFiles();
        _cache.rewriteBodyRows(_timing.frames);
        _cache.rewindProbes(0);
        jumpAhead();
        const int first = _next;
        announce();
        _rate.emplace(RateEstimator::Memory{.seconds = kPaceSeconds},
                      _simulation.clock().time / _timing.duration);
        while (!solve()) {
            if (_isWhole) {
                _checkpoints.finish();
                return {true, first, _cache.readReport()->warnings, _framesWritten};
            }
            if (_options.stop.stop_requested()) {
                _checkpoints.saveForStop(mark());
                return {false, first, _simulation.warnings(), _framesWritten};
            }
            if (!jumpAhead())
                _simulation.restore(_simulation.lastStart());
        }
        _checkpoints.finish();
        _cache.finish(formatReport(_simulation, _solverSeconds, tbb::this_task_arena::max_concurrency(),
                                   simdTarget(), _cache.probePosition()));
        return {true, first, _simulation.warnings(), _framesWritten};
    }

private:
    CheckpointMark mark() const { return {_next - 1, 0, _solverSeconds}; }
    /// Of the first frame that is lacking, or else of the last.
    double timeOfGap() const { return _times[std::min(_cache.countWholeFrames(), _timing.frames - 1)]; }

    /// To the latest checkpoint before the gap, if any is later than the simulation.
    bool jumpAhead() {
        const std::optional<CheckpointMark> found = _checkpoints.restoreBefore(timeOfGap());
        if (!found)
            return false;
        const auto passed = std::ranges::upper_bound(_times, _simulation.clock().time) - _times.begin();
        const auto recorded =
            std::min<std::int64_t>({found->frame + 1, _cache.countWholeFrames(), _timing.frames - 1});
        _next = int(std::max<std::int64_t>(passed, recorded));
        _solverSeconds = found->solverSeconds;
        return true;
    }

    /// Returns whether it came to the last frame.
    bool solve() {
        _solving.restart();
        const bool arrived = _simulation.sample(
            std::span(_times).subspan(_next), [&](std::size_t) { return takeFrame(); },
            [&](const Clock&) { return report(); });
        _solverSeconds += _solving.seconds();
        catchUp();
        return arrived;
    }

    bool report() {
        const double share = _simulation.clock().time / _timing.duration;
        if (_options.onProgress)
            _options.onProgress({share, _rate->secondsLeft(share), _next});
        return !_options.stop.stop_requested();
    }

    /// Returns whether to go on from here.
    bool takeFrame() {
        // A step may hold many frames.
        if (_next > 0 && !report())
            return false;
        _solverSeconds += _solving.seconds();
        catchUp();
        _checkpoints.saveIfDue(mark());
        const bool wasThere = !record(_next++);
        _solving.restart();
        // If so, this run is the one that the cache holds, and only its gaps need be simulated.
        _isWhole = wasThere && isComplete(_cache);
        return !_isWhole && !(wasThere && _checkpoints.hasAnyBetween(_simulation.clock().time, timeOfGap()));
    }

    /// Brings the disk up to the start of the simulation's stretch.
    void catchUp() {
        finishWriting();
        _cache.addProbeRows(formatProbeRows(_simulation.takeReadings(), _simulation.stage().scene.probes));
    }

    /// Encodes the frame with every thread, then leaves the writing to one that mostly waits for the disk,
    /// while the solver goes on. Returns false if the cache has it already.
    bool record(int frame) {
        const Scene& scene = _simulation.stage().scene;
        FrameContents contents = frameContents(_simulation, frame);
        contents.time = _times[frame];
        EncodedFrame encoded =
            encodeFrame(contents, _simulation.gas(), _simulation.solids().walls(), scene.burning,
                        _simulation.clock().isSlow() ? Precision::Smoothed : Precision::Full,
                        _cache.manifest()->objectNames);
        if (_cache.isWhole(frame)) {
            if (_cache.holds(frame, encoded))
                return false;
            leaveEarlierRun(frame);
        }
        ++_framesWritten;
        _writing = std::async(std::launch::async,
                              [this, contents = std::move(contents), encoded = std::move(encoded)] {
                                  _cache.addFrame(contents, encoded, {});
                                  announce();
                              });
        return true;
    }

    /// The cache's frames from this one on do not follow from those before, as they are now simulated.
    void leaveEarlierRun(int frame) {
        _checkpoints.dropLater();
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
    BakeCheckpoints _checkpoints;
    std::vector<double> _times;
    int _next = 0; ///< The frame that it is on its way to.
    bool _isWhole = false;
    std::optional<RateEstimator> _rate;
    Stopwatch _solving;
    double _solverSeconds = 0;
    int _framesWritten = 0;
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
    refining.keepsCheckpoints = options.keepsCheckpoints;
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

void requireApprovedKept(const Cache& cache, const Stage& stage, bool upgrades) {
    const Timing& timing = stage.scene.time;
    if (timing.approved == kOff || !cache.manifest() || replacedBakeOf(cache, stage))
        return;
    const int approved = std::min(cache.frameCount(), framesUpTo(cache.manifest()->timing, timing.approved));
    const int holding = upgrades && cache.isOfAnotherSolver() ? 0 : cache.framesHoldingFor(stage);
    if (holding < approved || RefinedCache(cache, stage.scene).replacesFinishedRefine())
        throw InputError(
            "The first " + std::to_string(approved) + " frames of " + inQuotes(cache.folder().string()) +
            " are approved, and this bake would replace " +
            (holding < approved ? std::to_string(approved - holding) + " of them" : "their refine") +
            ". Make the edit with a key after " + formatQuantity(timing.approved, Dimension::Time) +
            ", or set time.approved to off.");
}

BakeResult bakeOnThisArena(const Stage& stage, const BakeOptions& options) {
    requireApprovedKept(Cache(options.cache), stage, options.upgrade);
    // A stage that cannot start fails before the cache is claimed, so that a typing error costs no bake.
    std::optional<Simulation> simulation;
    if (const Cache earlier(options.cache);
        (earlier.framesHoldingFor(stage) < stage.scene.time.frames && !replacedBakeOf(earlier, stage)) ||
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
    if (!options.keepsCheckpoints)
        for (const Path& folder : {options.cache, options.cache / RefinedCache::kFolderName})
            KeptCheckpoints(folder).clear();
    return result;
}

} // namespace

BakeResult bake(const Stage& stage, const BakeOptions& options) {
    return withThreads(options.threads, [&] { return bakeOnThisArena(stage, options); });
}

} // namespace brisance
