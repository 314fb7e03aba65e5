#include "render/flipbook/Footage.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/scene/Tracks.h"
#include "core/shot/PlayedBake.h"
#include "render/flipbook/Framing.h"
#include "render/raytracer/Moment.h"

#include <tbb/parallel_pipeline.h>

namespace brisance {
namespace {

/// A tile's pixel is guessed from rough stills of the last frame and of this many before it.
constexpr int kEarlierRoughStills = 2;
/// A voxel is made at least so many of a tile's pixels wide. Refined ones can only be doubled, so start
/// finer.
constexpr double kBakedVoxelPixels = 1.5;
constexpr double kRefinedVoxelPixels = 1;
/// They may be as fine as the first, while all the stills have no more than the second for each pixel of a
/// sheet.
constexpr double kFinestVoxelPixels = 0.6;
constexpr double kVoxelsPerSheetPixel = 24;
/// Frames in the making at once, since a small one leaves threads idle. Tiles of more pixels a side than the
/// second need large volumes, and get them one at a time.
constexpr std::size_t kStillsAtOnce = 3;
constexpr float kLargeTilePixels = 400;
/// A cell of the flow is about this many of a tile's pixels wide, and the flow has at most that many a side.
constexpr double kFlowCellPixels = 2;
constexpr double kMostFlowCells = 256;

/// The frames nearest to that many even steps from the first to the last, once each.
std::vector<int> spreadFrames(const FrameRange& frames, int count) {
    std::vector<int> numbers{frames.first};
    for (int step = 1; step < count; ++step)
        if (const int number =
                frames.first + int(std::lround(double(frames.last - frames.first) * step / (count - 1)));
            number != numbers.back())
            numbers.push_back(number);
    return numbers;
}

class StillRenderer {
public:
    StillRenderer(const Stage& stage, const FrameJob& job, const FlipbookView& view)
        : _stage(stage), _job(job), _view(view), _bake(Cache(job.cache), stage) {}

    /// `done` is called after each, one at a time.
    std::vector<Still> render(const std::vector<int>& numbers, const StillDetail& detail,
                              const std::function<void()>& done) const {
        std::vector<Still> stills(numbers.size());
        std::size_t started = 0;
        const auto next = [&](tbb::flow_control& control) {
            if (started == numbers.size() || _job.stop.stop_requested())
                control.stop();
            return started++;
        };
        const auto draw = [&](std::size_t i) {
            // A thread that waits within one frame must not start another.
            stills[i] = tbb::this_task_arena::isolate([&] {
                const auto frame = _bake.loadFrame(numbers[i] - _stage.scene.time.firstFrame);
                const Scene now = sceneAtFrame(_stage.scene, frame->contents().index);
                return renderStill(*frame, now, daylightOf(now), _view, detail,
                                   barriersOf(_stage, frame->contents()));
            });
            return i;
        };
        tbb::parallel_pipeline(
            detail.tilePixels.minCoeff() > kLargeTilePixels ? 1 : kStillsAtOnce,
            tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, next) &
                tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, draw) &
                tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_out_of_order,
                                                    [&](std::size_t) { done(); }));
        return stills;
    }

    /// What that many stills need, going by those frames. It is rough if nothing is to be seen in them.
    StillDetail detailFrom(const std::vector<int>& numbers, std::size_t stills,
                           const FlipbookSettings& settings) const {
        std::vector<PlaneBox> extents;
        double space = 0;
        for (const Still& still : render(numbers, {}, [] {})) {
            if (!still.extent.isEmpty())
                extents.push_back(still.extent);
            space += still.refinedSpace * double(stills) / double(numbers.size());
        }
        if (extents.empty())
            return {};
        const float pixel = frameExtents(extents, settings).pixel;
        const double affordable =
            std::cbrt(space / (kVoxelsPerSheetPixel * settings.width * settings.height));
        return {pixel, PlanePoint(settings.tileWidth(), settings.tileHeight()),
                space > 0 ? std::clamp(affordable, kFinestVoxelPixels * pixel, kRefinedVoxelPixels * pixel)
                          : kBakedVoxelPixels * pixel};
    }

private:
    const Stage& _stage;
    const FrameJob& _job;
    FlipbookView _view;
    PlayedBake _bake;
};

std::vector<int> framesToSurvey(const std::vector<int>& numbers) {
    std::vector<int> some;
    for (int part = 1; part <= kEarlierRoughStills + 1; ++part)
        if (const int number = numbers[(numbers.size() - 1) * part / (kEarlierRoughStills + 1)];
            some.empty() || number != some.back())
            some.push_back(number);
    return some;
}

} // namespace

Footage::Place Footage::placeOf(int tile) const {
    if (numbers.size() == 1)
        return {0, 0, 0};
    const double frame = frameOf(tile);
    const auto next = int(std::upper_bound(numbers.begin() + 1, numbers.end() - 1, frame) - numbers.begin());
    return {next - 1, next, float((frame - numbers[next - 1]) / (numbers[next] - numbers[next - 1]))};
}

double usualAzimuth(const Scene& scene) {
    // Adding 0 turns −0 into 0.
    return std::round(renderCamera(scene).azimuth) + 0.0;
}

std::optional<Footage> renderFootage(const Stage& stage, const FrameJob& job,
                                     const FlipbookSettings& settings, int mostStills) {
    const Scene& scene = stage.scene;
    Footage footage;
    footage.frames = framesToUse(Cache(job.cache), stage, job.frames);
    footage.tiles = settings.tiles();
    if (footage.frames.count() == 1 && footage.tiles > 1)
        throw InputError("A flipbook needs at least two frames. For a single picture, use a grid of 1x1.");
    footage.azimuth = settings.azimuth ? *settings.azimuth : usualAzimuth(scene);
    const OrbitCamera camera{.azimuth = footage.azimuth, .elevation = settings.elevation};
    footage.view = {camera.right().cast<float>(), camera.up().cast<float>(), camera.forward().cast<float>()};
    const std::vector<int>& numbers = footage.numbers =
        spreadFrames(footage.frames, std::min(footage.tiles, mostStills));

    const StillRenderer renderer(stage, job, footage.view);
    StillDetail detail = renderer.detailFrom(framesToSurvey(numbers), numbers.size(), settings);
    if (detail.tilePixel == 0)
        detail = renderer.detailFrom(numbers, numbers.size(), settings);
    int done = 0;
    if (detail.tilePixel > 0)
        footage.stills = renderer.render(numbers, detail, [&] {
            if (job.onProgress)
                job.onProgress(++done, int(numbers.size()));
        });
    if (job.stop.stop_requested())
        return {};
    if (std::ranges::all_of(footage.stills, [](const Still& still) { return still.extent.isEmpty(); }))
        throw InputError("There is no fire, smoke or dust to be seen in frames " +
                         std::to_string(footage.frames.first) + "-" + std::to_string(footage.frames.last) +
                         ". Choose other frames, or raise fire.opacity or fire.tracers.");

    footage.flows.resize(numbers.size());
    const auto cells = int(std::min(detail.tilePixels.maxCoeff() / kFlowCellPixels, kMostFlowCells));
    const ShotTiming timing(scene);
    const auto timeOf = [&](std::size_t i) { return timing.timeOf(numbers[i] - scene.time.firstFrame); };
    tbb::parallel_for(std::size_t(1), numbers.size(), [&](std::size_t i) {
        if (!job.stop.stop_requested())
            footage.flows[i - 1] = OpticalFlow(footage.stills[i - 1], footage.stills[i],
                                               float(timeOf(i) - timeOf(i - 1)), cells);
    });
    if (job.stop.stop_requested())
        return {};
    return footage;
}

} // namespace brisance
