#include "core/refine/RefinePass.h"

#include "core/cache/KeptCheckpoints.h"
#include "core/cache/PlacedSurfaces.h"
#include "core/cache/RefinedCache.h"
#include "core/particles/debris/PuffVolume.h"
#include "core/refine/FineCheckpoint.h"
#include "core/refine/FineSolver.h"
#include "core/scene/Tracks.h"
#include "core/support/RateEstimator.h"
#include "core/support/Stopwatch.h"
#include "core/volume/VolumeCodec.h"

#include <future>

namespace brisance {
namespace {

/// A brick as pictures and exports read it. False if there is nothing to see in it, and it is then
/// unfinished.
bool describe(const FineBrick& fine, const Vec3i& at, const Guide& guide, float airTemperature,
              VolumeBrick& brick) {
    Float4 most = Float4::Zero();
    for (int i = 0; i < BrickSet::kVoxels; ++i) {
        const Float4& carried = fine.carried[i];
        most = most.max(carried);
        brick.smoke[i] = carried[kFineSmoke];
        brick.temperature[i] = airTemperature + carried[kFineHeat];
        brick.flame[i] = carried[kFineFlame];
        brick.dust[i] = carried[kFineDust];
    }
    if (most[kFineSmoke] + most[kFineDust] < kLeastStoredDensity)
        return false;
    int block = 0;
    forEachIndex(Vec3i::Zero(), Vec3i::Constant(VolumeBrick::kVelocitySide - 1), [&](const Vec3i& offset) {
        const Float4* first = &fine.eddies[BrickSet::placeOf(2 * offset)];
        Float4 sum = Float4::Zero();
        for (const int row :
             {0, BrickSet::kSide, square(BrickSet::kSide), square(BrickSet::kSide) + BrickSet::kSide})
            sum += first[row] + first[row + 1];
        const Float4 velocity =
            sum / 8 + guide.velocity.at((BrickSet::kSide * at + 2 * offset + Vec3i::Ones()).cast<float>());
        for (int axis = 0; axis < 3; ++axis)
            brick.velocity[axis][block] = velocity[axis];
        ++block;
    });
    return true;
}

class RefinePass {
public:
    RefinePass(const Stage& stage, const RefineOptions& options)
        : _stage(stage), _options(options), _bake(options.cache), _refined(_bake, stage.scene),
          _kept(_refined.labelFile().parent_path()), _solver(stage) {}

    RefineResult run() {
        const int frames = _stage.scene.time.frames;
        _refined.claim();
        _whole = _refined.countWholeFrames();
        if (_whole >= frames) {
            // A refine that was killed as it finished leaves this behind.
            std::filesystem::remove(_refined.checkpointFile());
            report(1);
            return {true, true, 0};
        }
        resume();
        std::optional<Guide> before;
        if (_mark.frame > 0)
            before.emplace(guideOf(_mark.frame - 1));
        for (; _mark.frame < frames; ++_mark.frame, _mark.step = 0) {
            Guide after = guideOf(_mark.frame);
            if (!advance(before ? *before : after, after))
                return {false, false, _mark.voxelSteps};
            store(after);
            roundForCheckpoint(_solver.gas());
            before = std::move(after);
            if (_options.keepsCheckpoints && KeptCheckpoints::isDue(_stage, int(_mark.frame)))
                keepCheckpoint();
        }
        finishWriting();
        std::filesystem::remove(_refined.checkpointFile());
        thinCheckpoints();
        report(1);
        return {true, false, _mark.voxelSteps};
    }

private:
    Guide guideOf(std::int64_t frame) const {
        Scene then = _stage.scene;
        Tracks(then).applyPhysics(then, then.time.sampleTime(int(frame)));
        return {*_bake.loadFrame(int(frame)), then};
    }

    /// Returns false if it was stopped.
    bool advance(const Guide& before, const Guide& after) {
        for (const int steps = _solver.stepsBetween(before, after);; ++_mark.step) {
            report((double(_mark.frame) + double(_mark.step) / (steps + 1)) / _stage.scene.time.frames);
            const bool stopping = _options.stop.stop_requested();
            if (stopping || _sinceCheckpoint.seconds() >= _options.checkpointSeconds)
                saveRecentCheckpoint();
            if (stopping)
                return false;
            if (_mark.step >= steps)
                break;
            _solver.step(before, after, int(_mark.frame), int(_mark.step));
            _mark.voxelSteps += std::int64_t(_solver.gas().set.size()) * BrickSet::kVoxels;
        }
        _solver.arrive(before, after);
        return true;
    }

    /// Packs the frame with every thread, and leaves the disk to one that mostly waits.
    void store(const Guide& guide) {
        const FineGas& gas = _solver.gas();
        SparseVolume placing;
        placing.origin = _stage.scene.domain.min;
        placing.voxel = _stage.grid.voxel / _stage.scene.refine.factor;
        placing.airTemperature = float(_stage.scene.air.temperature);
        // Trails are far thinner than the bake's voxels, which could not guide them. They join the result.
        const Domain& domain = _stage.scene.domain;
        const PuffVolume trails(guide.trails, placing.origin, placing.voxel, domain.floor(),
                                guide.trails.puffs.empty() ? Barriers()
                                                           : barriersOf(_stage, guide.time, guide.bodies));
        std::vector<Vec3i> bricks = gas.set.all();
        std::ranges::copy_if(trails.bricks().all(), std::back_inserter(bricks),
                             [&](const Vec3i& at) { return gas.set.find(at) == BrickSet::kAbsent; });
        const BrickSet all(std::move(bricks));
        EncodedFrame encoded = encodeVolume(placing, all, [&](int index, VolumeBrick& brick) {
            const bool isSolved = index < gas.set.size() && describe(gas.bricks[index], all[index], guide,
                                                                     placing.airTemperature, brick);
            if (trails.bricks().find(all[index]) == BrickSet::kAbsent)
                return isSolved;
            if (!isSolved)
                clearBrick(brick, placing.airTemperature);
            trails.addTo(brick, all[index], placing.airTemperature);
            return std::ranges::max(brick.smoke) + std::ranges::max(brick.dust) >= kLeastStoredDensity;
        });
        finishWriting();
        _writing =
            std::async(std::launch::async, [this, frame = int(_mark.frame), encoded = std::move(encoded)] {
                if (frame >= _whole ||
                    !std::ranges::equal(
                        SealedFile(_refined.frameFile(frame), _refined.sealOf(frame)).blocks(), encoded))
                    _refined.addFrame(frame, encoded);
                _whole = std::max(_whole.load(), frame + 1);
            });
    }

    void finishWriting() {
        if (_writing.valid())
            _writing.get();
    }

    void saveRecentCheckpoint() {
        finishWriting();
        saveFineCheckpoint(_refined.checkpointFile(), _refined.fingerprint(), _solver.gas(), _mark);
        _sinceCheckpoint.restart();
    }

    /// Just after a frame. Its place is the number of frames that are behind it.
    void keepCheckpoint() {
        finishWriting();
        const RefineMark next{_mark.frame + 1, 0, _mark.voxelSteps};
        const std::uint64_t seal = _refined.sealOf(int(_mark.frame));
        _kept.add({double(next.frame), double(next.voxelSteps), seal},
                  [&](const Path& file) { saveFineCheckpoint(file, seal, _solver.gas(), next); });
        thinCheckpoints();
    }

    void thinCheckpoints() const {
        const int frames = _stage.scene.time.frames;
        _kept.thin(
            expectedFrameBytes(_refined.labelFile().parent_path(), RefinedCache::kFrameExtension, frames),
            [&](double place) { return likelyEditsBy(_stage, _stage.scene.time.timeOf(place - 1)); });
    }

    /// Without a checkpoint at or before the first missing frame it starts again. The frames that are there
    /// stay meanwhile.
    void resume() {
        const auto resumeFrom = [&](const Path& file, std::uint64_t seal) {
            FineGas gas;
            if (const auto mark = loadFineCheckpoint(file, seal, gas); mark && mark->frame <= _whole) {
                _solver.gas() = std::move(gas);
                _mark = *mark;
            }
        };
        resumeFrom(_refined.checkpointFile(), _refined.fingerprint());
        const std::vector<KeptCheckpoints::Entry> entries = _kept.list();
        for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry)
            if (entry->place > double(_mark.frame) && entry->place <= _whole)
                resumeFrom(_kept.fileOf(*entry), _refined.sealOf(int(entry->place) - 1));
    }

    void report(double fraction) {
        if (_options.onProgress)
            _options.onProgress(fraction, _rate.secondsLeft(fraction), _whole);
    }

    /// The time left is by the pace of the last few frames, since the cloud grows.
    static constexpr double kPaceFrames = 3;

    const Stage& _stage;
    const RefineOptions& _options;
    Cache _bake;
    RefinedCache _refined;
    KeptCheckpoints _kept;
    FineSolver _solver;
    RefineMark _mark;
    std::atomic<int> _whole = 0;
    Stopwatch _sinceCheckpoint;
    RateEstimator _rate{{.share = kPaceFrames / _stage.scene.time.frames}};
    std::future<void> _writing; ///< Last, so that it is waited for before the rest goes.
};

} // namespace

RefineResult refineBake(const Stage& stage, const RefineOptions& options) {
    return RefinePass(stage, options).run();
}

} // namespace brisance
