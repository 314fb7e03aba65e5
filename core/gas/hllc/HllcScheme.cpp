#include "core/gas/hllc/HllcScheme.h"

#include "core/gas/Simd.h"
#include "core/gas/hllc/Sweep.h"
#include "core/gas/stencil/Diffusion.h"

#include <atomic>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace brisance {
namespace {

class HllcScheme : public FlowScheme {
public:
    /// Two passes over memory: X and Y together, a plane at a time while it is in the cache, and then Z.
    double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) override {
        if (gas.activeBricks() != _bricks)
            plan(gas);
        const SweepSettings settings{float(step.dt / gas.layout().voxel), step.axisOrder()[2],
                                     step.mostSubsteps, step.stillThreshold, step.wallsAreFixed};
        for (Worker& worker : _workers)
            worker.fastest = 0;
        sweep(step.reversed ? _columns : _planes[0], gas, walls, settings);
        sweep(step.reversed ? _planes[1] : _columns, gas, walls, settings);
        if (step.diffusionTime > 0)
            _diffusion.apply(gas, walls, step.diffusionTime);

        float fastest = 0;
        for (const Worker& worker : _workers)
            fastest = std::max(fastest, worker.fastest);
        return fastest;
    }

    double courantNumber() const override { return 0.85; }
    bool isSplit() const override { return true; }

    /// Released gas speeds up to several times its own speed of sound within the first step.
    double burstSpeed(const GasState& charge, const GasState& /*air*/) const override {
        return charge.velocity.norm() + 4 * charge.soundSpeed();
    }

    double wallPressure(const GasState& gas, double approach) const override {
        const double c = gas.soundSpeed();
        const double k = (kGamma + 1) / 4 * approach;
        if (approach > 0)
            return gas.pressure + gas.density * approach * (k + std::sqrt(k * k + c * c));
        const double ratio = std::max(0.0, 1 + (kGamma - 1) / 2 * approach / c);
        return gas.pressure * square(ratio * ratio * ratio) * ratio;
    }

private:
    struct Worker {
        SweepBuffers buffers;
        float fastest = 0;
    };

    /// Slices in the order they are swept, cut into tasks that share no voxel. So any number of threads gives
    /// the same bits.
    struct Pass {
        std::vector<Slice> slices;
        std::vector<std::size_t> taskStarts{0};

        void endTask() {
            if (slices.size() > taskStarts.back())
                taskStarts.push_back(slices.size());
        }
    };

    void findRuns(const GasGrid& gas) {
        const BrickLayout& layout = gas.layout();
        _bricks = gas.activeBricks();
        _runs.assign(layout.bricks.z(), {});
        const auto isActive = [&](const Vec3i& brick, int axis) {
            return brick[axis] >= 0 && brick[axis] < layout.bricks[axis] &&
                   gas.brick(layout.indexOf(brick)) != nullptr;
        };
        for (const int index : _bricks) {
            const Vec3i brick = layout.brickAt(index);
            for (int axis = 0; axis < 3; ++axis) {
                if (isActive(brick - Vec3i::Unit(axis), axis))
                    continue;
                Run& run = _runs[brick.z()][axis].emplace_back(Run{axis, brick, 1});
                while (isActive(brick + run.brickCount * Vec3i::Unit(axis), axis))
                    ++run.brickCount;
            }
        }
    }

    void plan(const GasGrid& gas) {
        findRuns(gas);
        const Vec3i cells = gas.layout().cells;
        for (const int first : {0, 1}) {
            Pass& pass = _planes[first] = {};
            for (int z = 0; z < cells.z(); ++z) {
                for (const int axis : {first, 1 - first})
                    for (const Run& run : _runs[z / kBrickDepth][axis])
                        pass.slices.push_back({&run, z % kBrickDepth});
                pass.endTask();
            }
        }
        _columns = {};
        for (const auto& layer : _runs) {
            for (const Run& run : layer[2]) {
                for (int y = 0; y < std::min(kLanes, cells.y() - run.firstBrick.y() * kLanes); ++y) {
                    _columns.slices.push_back({&run, y});
                    if (y % 4 == 3)
                        _columns.endTask();
                }
            }
        }
        _columns.endTask();
    }

    void sweep(const Pass& pass, GasGrid& gas, const Walls& walls, const SweepSettings& settings) {
        const auto run = [&](std::size_t task) {
            const FlushDenormals flush;
            Worker& worker = _workers.local();
            for (std::size_t i = pass.taskStarts[task]; i < pass.taskStarts[task + 1]; ++i) {
                const Slice next = i + 1 < pass.slices.size() ? pass.slices[i + 1] : Slice();
                worker.fastest = std::max(
                    worker.fastest, sweepSlice(gas, walls, pass.slices[i], next, settings, worker.buffers));
            }
        };
        // Each thread starts on its own stretch, and then helps with the one before. So it finds what it left
        // in its cache at the last such pass, and its next slice is the one that it has been fetching ahead.
        const std::size_t count = pass.taskStarts.size() - 1;
        const auto threads = std::size_t(tbb::this_task_arena::max_concurrency());
        std::vector<std::atomic_flag> taken(count);
        tbb::parallel_for(
            std::size_t(0), threads,
            [&](std::size_t thread) {
                const std::size_t start = thread * count / threads;
                for (std::size_t task = start; task < count && !taken[task].test_and_set(); ++task)
                    run(task);
                for (std::size_t back = 1; back <= count; ++back)
                    if (const std::size_t task = (start + count - back) % count; !taken[task].test_and_set())
                        run(task);
            },
            tbb::static_partitioner());
    }

    std::vector<int> _bricks; ///< Those that the passes were planned for.
    /// By the layer of bricks they start in, and their axis.
    std::vector<std::array<std::vector<Run>, 3>> _runs;
    std::array<Pass, 2> _planes; ///< X then Y, and Y then X.
    Pass _columns;
    tbb::enumerable_thread_specific<Worker> _workers;
    Diffusion _diffusion;
};

} // namespace

std::unique_ptr<FlowScheme> makeHllcScheme() {
    return std::make_unique<HllcScheme>();
}

} // namespace brisance
