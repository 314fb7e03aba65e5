#include "core/refine/RefineEstimate.h"

#include "core/refine/FineSolver.h"
#include "core/stage/Fireball.h"

#include <tbb/info.h>

namespace brisance {
namespace {

// Fitted to the examples.
constexpr double kBytesPerBrick = 42e3;
constexpr double kStoredBytesPerBrick = 750;
constexpr double kCoreSecondsPerBrickStep = 70e-6;
/// Guiding and storing a frame cost as much as this many steps.
constexpr double kStepsPerFrame = 1;
/// A fireball's smoke gains this many times its volume in the time √(diameter ÷ g).
constexpr double kEntrainment = 5;
/// Its typical speed, over √(g × diameter).
constexpr double kTypicalFroude = 0.8;
constexpr int kFramesSampled = 4;

/// From the bricks, and the steps to a frame, at evenly spaced frames that end with the last.
RefineEstimate estimateFrom(const std::vector<std::pair<double, double>>& samples, int frames) {
    RefineEstimate estimate;
    const double framesEach = double(frames) / double(samples.size());
    double earlier = 0;
    for (const auto& [bricks, steps] : samples) {
        const double mean = (std::exchange(earlier, bricks) + bricks) / 2;
        estimate.memoryBytes = std::max(estimate.memoryBytes, kBytesPerBrick * bricks);
        estimate.diskBytes += framesEach * kStoredBytesPerBrick * mean;
        estimate.seconds += framesEach * kCoreSecondsPerBrickStep * mean * (steps + kStepsPerFrame);
    }
    estimate.seconds /= std::pow(tbb::info::default_concurrency(), 0.9);
    return estimate;
}

int sampledFrame(const Timing& timing, int sample) {
    return (timing.frames - 1) * (sample + 1) / kFramesSampled;
}

} // namespace

RefineEstimate estimateRefine(const Stage& authored) {
    if (authored.scene.refine.factor == 1)
        return {};
    const Stage stage = withRepeats(authored);
    const Scene& scene = stage.scene;
    const double voxel = stage.grid.voxel / scene.refine.factor;
    const double speed = kTypicalFroude * std::sqrt(kStandardGravity * largestFireball(stage));
    std::vector<std::pair<double, double>> samples;
    for (int sample = 0; sample < kFramesSampled; ++sample) {
        const int frame = sampledFrame(scene.time, sample);
        const double time = scene.time.timeOf(frame);
        double volume = 0;
        for (std::size_t i = 0; i < scene.charges.size(); ++i) {
            const Charge& charge = scene.charges[i];
            const double diameter = fireballDiameter(charge, chargeVolume(stage, i), scene.air);
            if (charge.enabled && charge.delay <= time)
                volume += kPi / 6 * std::pow(diameter, 3) *
                          (1 + kEntrainment * (time - charge.delay) * std::sqrt(kStandardGravity / diameter));
        }
        if (!scene.domain.grow)
            volume = std::min(volume, stage.grid.bounds().volume());
        const double interval = time - scene.time.timeOf(std::max(0, frame - 1));
        samples.emplace_back(volume / std::pow(BrickSet::kSide * voxel, 3),
                             FineSolver::stepsToCross(speed * interval / voxel, scene.refine.factor));
    }
    return estimateFrom(samples, scene.time.frames);
}

RefineEstimate estimateRefine(const Stage& stage, const Cache& bake) {
    const Scene& scene = stage.scene;
    if (scene.refine.factor == 1)
        return {};
    std::vector<std::pair<double, double>> samples;
    for (int sample = 0; sample < kFramesSampled; ++sample) {
        const int frame = sampledFrame(scene.time, sample);
        const Guide guide(*bake.loadFrame(frame), scene);
        const double interval = guide.time - scene.time.timeOf(std::max(0, frame - 1));
        // The fine smoke's billows, and the air around them that the solve needs, reach past the bake's.
        constexpr double surroundings = 1.6;
        samples.emplace_back(
            surroundings * double(guide.denseBricks().size()),
            FineSolver::stepsToCross(guide.typicalSpeed * interval * scene.refine.factor / stage.grid.voxel,
                                     scene.refine.factor));
    }
    return estimateFrom(samples, scene.time.frames);
}

} // namespace brisance
