#include "core/simulation/BakeEstimate.h"

#include "core/particles/debris/DebrisFrame.h"
#include "core/scene/Bursts.h"
#include "core/simulation/MemoryBudget.h"
#include "core/solids/Methods.h"
#include "core/stage/Fireball.h"
#include <tbb/info.h>

namespace brisance {

namespace {

// Fitted to the examples.
constexpr double kShockUpdatesPerCoreSecond = 40e6;
constexpr double kSlowUpdatesPerCoreSecond = 8e6;
constexpr double kTypicalSignalSpeed = 550; // m/s, over the Courant number
constexpr double kTypicalSlowSpeed = 16;
constexpr double kStoredBytesPerCell = 4;
constexpr double kStorageWithFuel = 2;
constexpr double kStorageInSlowFlow = 0.3;
constexpr double kStoredBytesPerTracer = 14;
constexpr double kDonorAcceptorCost = 4; // Times hllc's, for a second of the shot.
constexpr double kFuelCost = 1.5;
constexpr double kScalingExponent = 0.85; // The speed-up is the number of cores to this power.

constexpr double kSoundSpeed = 340;       // m/s
constexpr double kMeanShockSpeed = 500;   // m/s
constexpr double kActiveMarginVoxels = 8; // Whole bricks are activated, half of one ahead on average.
constexpr double kBlastVolume = 3;        // In cubes of its radius: between a hemisphere and a sphere.

/// A growing domain is a cube this many fireballs wide, and gains that many in the time √(fireball ÷ g).
constexpr double kFirstGrownSide = 2;
constexpr double kGrownSideRate = 0.58;
/// Lifted dust spreads further than smoke does.
constexpr double kGrownSideWithDust = 1.7;
/// The puffs in the air, on average over a shot.
constexpr double kPuffsPerTrail = 250;
constexpr double kPuffsPerCrater = 10000;

/// The voxels that are solved, on average over the frames.
double meanCells(const Scene& scene, double fireball) {
    const double authored = scene.domain.cellCounts().prod();
    if (!scene.domain.grow || !(fireball > 0))
        return authored;
    const double period = fireballPeriod(fireball);
    const double across =
        (scene.dust.rate > 0 ? kGrownSideWithDust : 1) * fireball / scene.domain.voxelSize();
    double sum = 0;
    for (int frame = 0; frame < scene.time.frames; ++frame) {
        const double side = across * (kFirstGrownSide + kGrownSideRate * scene.time.timeOf(frame) / period);
        sum += std::max(authored, side * side * side);
    }
    return sum / scene.time.frames;
}

double debrisBytes(const Scene& scene) {
    double puffs = 0;
    for (const Charge& charge : withRepeats(scene.charges, scene.turbulence.seed))
        if (charge.enabled)
            puffs += kPuffsPerTrail * charge.trails + (charge.clods > 0 ? kPuffsPerCrater : 0);
    return sizeof(FrameClod) * debrisCount(scene.charges) + sizeof(FramePuff) * puffs;
}

/// For how long there are shocks in the domain: each has left once sound could cross it twice.
double shockTime(const Scene& scene) {
    if (!scene.solver.slowFlow || scene.solver.timeStep > 0)
        return scene.time.duration;
    const double crossing = 2 * (scene.domain.max - scene.domain.min).norm() / kSoundSpeed;
    std::vector<double> delays;
    for (const Charge& charge : withRepeats(scene.charges, scene.turbulence.seed))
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
    return estimateBake(scene, 0);
}

BakeEstimate estimateBake(const Scene& scene, double fireball) {
    const double cells = meanCells(scene, fireball);
    const double voxel = scene.domain.voxelSize();
    const double fast = shockTime(scene);
    // Air that the shock has not reached costs nothing.
    const double reach = kMeanShockSpeed * scene.time.duration + kActiveMarginVoxels * voxel;
    const double disturbed =
        scene.solver.prune ? std::min(cells, kBlastVolume * std::pow(reach / voxel, 3)) : cells;

    const double fastSteps =
        scene.solver.timeStep > 0 ? fast / scene.solver.timeStep : fast * kTypicalSignalSpeed / voxel;
    const double slowSteps = (scene.time.duration - fast) * kTypicalSlowSpeed / voxel;
    const double stepCost = (scene.solver.scheme == Scheme::DonorAcceptor ? kDonorAcceptorCost : 1) *
                            (scene.hasFuel() ? kFuelCost : 1);
    double coreSeconds =
        disturbed * ((stepCost * fastSteps + scene.time.frames) / kShockUpdatesPerCoreSecond +
                     slowSteps / kSlowUpdatesPerCoreSecond);
    for (const Object& object : scene.objects)
        if (object.enabled && object.motion == Motion::Breakable)
            coreSeconds += breakingMethodFor(object)->coreSeconds(object, scene.time.duration, fast);

    int shockFrames = 0;
    while (shockFrames < scene.time.frames && scene.time.timeOf(shockFrames) <= fast)
        ++shockFrames;
    const double gasFrames = shockFrames + kStorageInSlowFlow * (scene.time.frames - shockFrames);
    return {bakeMemory(scene.domain.cellCounts().prod(), scene),
            gasFrames * kStoredBytesPerCell * (scene.hasFuel() ? kStorageWithFuel : 1) * disturbed +
                scene.time.frames * (kStoredBytesPerTracer * scene.fire.tracers + debrisBytes(scene)),
            coreSeconds / std::pow(tbb::info::default_concurrency(), kScalingExponent)};
}

} // namespace brisance
