#include "core/simulation/BakeEstimate.h"

#include "core/simulation/MemoryBudget.h"
#include <tbb/info.h>

namespace brisance {

namespace {

// Fitted to the examples.
constexpr double kShockUpdatesPerCoreSecond = 40e6;
constexpr double kSlowUpdatesPerCoreSecond = 8e6;
constexpr double kTypicalSignalSpeed = 900; // m/s, over the Courant number
constexpr double kTypicalSlowSpeed = 25;
constexpr double kStoredBytesPerCell = 4; // 1.7 times that with fuel
constexpr double kStoredBytesPerTracer = 14;
constexpr double kCoreSecondsPerElementSecond = 0.0015;

/// For how long there are shocks in the domain: each has left once sound could cross it twice.
double shockTime(const Scene& scene) {
    if (!scene.solver.slowFlow || scene.solver.timeStep > 0)
        return scene.time.duration;
    const double crossing = 2 * (scene.domain.max - scene.domain.min).norm() / 340;
    std::vector<double> delays;
    for (const Charge& charge : scene.charges)
        if (charge.enabled && charge.explodes() && charge.delay < scene.time.duration)
            delays.push_back(charge.delay);
    std::ranges::sort(delays);
    delays.push_back(scene.time.duration);
    double time = 0;
    for (std::size_t i = 1; i < delays.size(); ++i)
        time += std::min(crossing, delays[i] - delays[i - 1]);
    return time;
}

} // namespace

BakeEstimate estimateBake(const Scene& scene) {
    const double cells = scene.domain.cellCounts().prod();
    const double voxel = scene.domain.voxelSize();
    const double fast = shockTime(scene);
    // Air that the shock has not reached costs nothing.
    const double reach = 500 * scene.time.duration + 8 * voxel;
    const double disturbed = scene.solver.prune ? std::min(cells, 3 * std::pow(reach / voxel, 3)) : cells;

    const double fastSteps =
        scene.solver.timeStep > 0 ? fast / scene.solver.timeStep : fast * kTypicalSignalSpeed / voxel;
    const double slowSteps = (scene.time.duration - fast) * kTypicalSlowSpeed / voxel;
    const double stepCost =
        (scene.solver.scheme == Scheme::DonorAcceptor ? 4 : 1) * (scene.hasFuel() ? 1.5 : 1);
    double coreSeconds =
        disturbed * ((stepCost * fastSteps + scene.time.frames) / kShockUpdatesPerCoreSecond +
                     slowSteps / kSlowUpdatesPerCoreSecond);
    for (const Object& object : scene.objects)
        if (object.enabled && object.motion == Motion::Breakable)
            coreSeconds += kCoreSecondsPerElementSecond * object.elements * fast;

    return {bakeMemory(cells, scene),
            scene.time.frames * (kStoredBytesPerCell * (scene.hasFuel() ? 1.7 : 1) * disturbed +
                                 kStoredBytesPerTracer * scene.fire.tracers),
            coreSeconds / std::pow(tbb::info::default_concurrency(), 0.85)};
}

} // namespace brisance
