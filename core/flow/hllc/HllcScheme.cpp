#include "core/flow/hllc/HllcScheme.h"

#include "core/flow/Simd.h"
#include "core/flow/hllc/Sweep.h"
#include "core/flow/stencil/Diffusion.h"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

namespace brisance {
namespace {

class HllcScheme : public FlowScheme {
public:
    /// Two passes over memory: X and Y together, a plane at a time while it is in the cache, and then Z.
    double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) override {
        findRuns(gas);
        const SweepSettings settings{float(step.dt / gas.layout().voxel), step.axisOrder()[2]};
        for (Worker& worker : _workers)
            worker.fastest = 0;
        if (step.reversed)
            sweepColumns(gas, walls, settings);
        sweepPlanes(gas, walls, settings, step.reversed);
        if (!step.reversed)
            sweepColumns(gas, walls, settings);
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

    void findRuns(const GasGrid& gas) {
        const BrickLayout& layout = gas.layout();
        _layerRuns.assign(layout.bricks.z(), {});
        _columnRuns.clear();
        _planes.clear();
        const auto isActive = [&](const Vec3i& brick, int axis) {
            return brick[axis] >= 0 && brick[axis] < layout.bricks[axis] &&
                   gas.brick(layout.indexOf(brick)) != nullptr;
        };
        for (const int index : gas.activeBricks()) {
            const Vec3i brick = layout.brickAt(index);
            for (int axis = 0; axis < 3; ++axis) {
                if (isActive(brick - Vec3i::Unit(axis), axis))
                    continue;
                Run run{axis, brick, 1};
                while (isActive(brick + run.brickCount * Vec3i::Unit(axis), axis))
                    ++run.brickCount;
                (axis == 2 ? _columnRuns : _layerRuns[brick.z()][axis]).push_back(run);
            }
        }
        for (int z = 0; z < layout.cells.z(); ++z)
            if (!_layerRuns[z / kBrickDepth][0].empty())
                _planes.push_back(z);
    }

    /// Calls sweep(task, worker) for each task. Tasks share no voxel, so any number of threads gives the same
    /// bits.
    template <class Sweep>
    void forEachTask(std::size_t count, std::size_t grain, Sweep sweep) {
        tbb::parallel_for(
            tbb::blocked_range<std::size_t>(0, count, grain),
            [&](const auto& tasks) {
                const FlushDenormals flush;
                Worker& worker = _workers.local();
                for (std::size_t task = tasks.begin(); task != tasks.end(); ++task)
                    sweep(task, worker);
            },
            tbb::simple_partitioner());
    }

    void sweepPlanes(GasGrid& gas, const Walls& walls, const SweepSettings& settings, bool reversed) {
        forEachTask(_planes.size(), 1, [&](std::size_t task, Worker& worker) {
            const int z = _planes[task];
            for (const int axis : {reversed ? 1 : 0, reversed ? 0 : 1})
                for (const Run& run : _layerRuns[z / kBrickDepth][axis])
                    worker.fastest = std::max(worker.fastest, sweepSlice(gas, walls, run, z % kBrickDepth,
                                                                         settings, worker.buffers));
        });
    }

    void sweepColumns(GasGrid& gas, const Walls& walls, const SweepSettings& settings) {
        forEachTask(_columnRuns.size() * kLanes, 4, [&](std::size_t task, Worker& worker) {
            const Run& run = _columnRuns[task / kLanes];
            const int y = int(task % kLanes);
            if (run.firstBrick.y() * kLanes + y < gas.layout().cells.y())
                worker.fastest =
                    std::max(worker.fastest, sweepSlice(gas, walls, run, y, settings, worker.buffers));
        });
    }

    std::vector<std::array<std::vector<Run>, 2>> _layerRuns; ///< Along X and Y, for each layer of bricks.
    std::vector<Run> _columnRuns;
    std::vector<int> _planes;
    tbb::enumerable_thread_specific<Worker> _workers;
    Diffusion _diffusion;
};

} // namespace

std::unique_ptr<FlowScheme> makeHllcScheme() {
    return std::make_unique<HllcScheme>();
}

} // namespace brisance
