#include "app/Commands.h"

#include "app/Terminal.h"
#include "app/farm/BakeInTurn.h"
#include "app/farm/FarmJobs.h"
#include "core/cache/Cache.h"
#include "core/cache/ReplacedBakes.h"
#include "core/gas/Simd.h"
#include "core/refine/RefineEstimate.h"
#include "core/scene/Parameter.h"
#include "core/scene/Reference.h"
#include "core/scene/Renumber.h"
#include "core/scene/SceneFile.h"
#include "core/shot/Collect.h"
#include "core/shot/PlacedEffects.h"
#include "core/simulation/Bake.h"
#include "core/stage/Review.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "core/support/Threads.h"
#include "render/export/ExportShot.h"
#include "render/images/TextureReview.h"
#include "render/images/ViewTransform.h"
#include "render/raytracer/Movie.h"
#include "render/raytracer/RenderShot.h"

#include <charconv>
#include <iostream>

namespace brisance {
namespace {

Path cacheFolder(const std::string& given, const SceneArguments& scene) {
    return given.empty() ? defaultCacheFolder(scene.file) : Path(given);
}

void warn(const std::vector<std::string>& warnings, const std::string& prefix = {}) {
    for (const std::string& warning : warnings)
        std::cerr << "warning: " << prefix << warning << '\n';
}

Stage stageFrom(const Scene& scene, const std::string& file, ModelLibrary* shared = nullptr) {
    ModelLibrary own;
    try {
        return prepareStage(scene, shared != nullptr ? *shared : own);
    } catch (const InputError& error) {
        throw InputError(file + ": " + error.what());
    }
}

std::optional<FrameRange> parseFrames(const std::string& text) {
    if (text.empty())
        return {};
    const std::vector<std::string> ends = split(text, '-');
    const auto first = wholeNumber(ends.front());
    const auto last = wholeNumber(ends.back());
    if (ends.size() > 2 || !first || !last)
        throw InputError("--frames " + inQuotes(text) + ": expected a frame or a range, such as 7 or 1-24.");
    return FrameRange{*first, *last};
}

std::pair<bool, std::string> threadsOption(int threads) {
    return {threads > 0, "--threads=" + std::to_string(threads)};
}

/// The arguments, of those listed, that were given.
CommandWords given(const std::vector<std::pair<bool, std::string>>& candidates) {
    CommandWords words;
    for (const auto& [isGiven, word] : candidates)
        if (isGiven)
            words.push_back(word);
    return words;
}

} // namespace

std::optional<int> wholeNumber(const std::string& digits) {
    int value = 0;
    const auto [rest, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return problem == std::errc() && *rest == '\0' ? std::optional(value) : std::nullopt;
}

Stage numberedStage(const OutputArguments& arguments, std::vector<std::string> overrides) {
    overrides.insert(overrides.begin(), arguments.scene.overrides.begin(), arguments.scene.overrides.end());
    Stage stage = loadStageAndWarn({arguments.scene.file, overrides});
    if (!arguments.firstFrame.empty()) {
        overrides.push_back("time.first_frame=" + arguments.firstFrame);
        renumberFrames(stage.scene, loadScene(arguments.scene.file, overrides).time.firstFrame);
    }
    warn(warningLines(reviewTextures(stage), stage.scene));
    ModelLibrary library;
    const PlacedEffects effects = placeEffects(stage.scene, library, arguments.scene.file);
    effects.requireWhole(stage.scene);
    warn(warningLines({effects.notes, {}}, stage.scene));
    return stage;
}

FrameJob jobOf(const OutputArguments& arguments) {
    if (arguments.out.empty())
        throw InputError("--out must name a folder.");
    return {cacheFolder(arguments.cache, arguments.scene),
            arguments.out,
            parseFrames(arguments.frames),
            {},
            {},
            ownerOf(arguments.scene.file)};
}

int writeFrames(FrameJob& job, int threads, const char* verb, const std::function<int()>& run) {
    warn(warningsAbout(Cache(job.cache)));
    const Interruption interruption;
    ProgressBar bar;
    job.stop = interruption.token();
    job.onProgress = [&](int done, int total) {
        bar.show(double(done) / total, "frame " + std::to_string(done) + "/" + std::to_string(total) + ", " +
                                           formatDuration(bar.seconds() * (total - done) / done) + " left");
    };
    const int written = withThreads(threads, run);
    bar.close();
    if (interruption.token().stop_requested())
        throw Stopped("Stopped after " + std::to_string(written) + " frames.");
    std::cerr << verb << " " << written << (written == 1 ? " frame to " : " frames to ")
              << inQuotes(job.out.string()) << " in " << formatNumber(bar.seconds(), 3) << " s.\n";
    return 0;
}

Stage loadStage(const SceneArguments& arguments) {
    return stageFrom(loadScene(arguments.file, arguments.overrides), arguments.file);
}

std::pair<Stage, Review> loadReviewedStage(const SceneArguments& arguments, ModelLibrary* shared) {
    const Scene scene = loadScene(arguments.file, arguments.overrides);
    Scene saved = scene;
    try {
        if (!arguments.overrides.empty())
            saved = loadScene(arguments.file);
    } catch (const InputError&) {
        // The file is whole only with its --set values, so they count as a part of it.
    }
    Stage stage = stageFrom(scene, arguments.file, shared);
    Review review = reviewStage(stage, scene, saved);
    if (const auto warning = warningAboutView(scene))
        review.warnings.push_back({{GroupId::Render}, *warning});
    return {std::move(stage), std::move(review)};
}

Stage loadStageAndWarn(const SceneArguments& arguments, const std::string& prefix, ModelLibrary* shared) {
    const auto [stage, review] = loadReviewedStage(arguments, shared);
    warn(warningLines(review, stage.scene), prefix);
    return stage;
}

std::vector<std::string> sizeOverrides(const std::string& size) {
    if (size.empty())
        return {};
    const std::vector<std::string> sides = split(lowered(size), 'x');
    const Parameter& width = *groupOf(GroupId::Render).find("width");
    const auto fits = [&](const std::string& side) {
        const int pixels = wholeNumber(std::string(trimmed(side))).value_or(0);
        return pixels >= width.min && pixels <= width.max;
    };
    if (sides.size() != 2 || !std::ranges::all_of(sides, fits))
        throw InputError("--size " + inQuotes(size) +
                         ": expected a width and a height, such as 1920x1080, each from " +
                         formatNumber(width.min) + " to " + formatNumber(width.max) + ".");
    return {"render.width=" + sides[0], "render.height=" + sides[1]};
}

int runBake(const BakeArguments& arguments) {
    useSimdTarget(arguments.simd);
    const Stage stage = loadStageAndWarn(arguments.scene);
    if (arguments.farm.slurm)
        return submitBake(stage.scene, cacheFolder(arguments.cache, arguments.scene), arguments.farm,
                          given({threadsOption(arguments.threads),
                                 {!arguments.simd.empty(), "--simd=" + arguments.simd},
                                 {arguments.upgrade, "--upgrade"},
                                 {arguments.dropsCheckpoints, "--drop-checkpoints"},
                                 {arguments.checkpointSeconds.has_value(),
                                  "--checkpoint=" + formatNumber(arguments.checkpointSeconds.value_or(0))}}));
    const int frames = stage.scene.time.frames;
    const Interruption interruption;
    ProgressBar bar;
    BakeOptions options;
    options.cache = cacheFolder(arguments.cache, arguments.scene);
    options.threads = arguments.threads;
    options.checkpointSeconds = arguments.checkpointSeconds.value_or(options.checkpointSeconds);
    options.upgrade = arguments.upgrade;
    options.keepsCheckpoints = !arguments.dropsCheckpoints;
    if (const std::string plan = describeReplacement(Cache(options.cache), stage); !plan.empty())
        std::cerr << plan << "\n";
    options.stop = interruption.token();
    options.onProgress = [&](const BakeProgress& progress) {
        bar.show(progress.fraction, "frame " + std::to_string(progress.framesDone + 1) + "/" +
                                        std::to_string(frames) + ", " + formatDuration(progress.secondsLeft) +
                                        " left");
    };
    std::optional<ProgressBar> refining;
    options.onRefineProgress = [&](const BakeProgress& progress) {
        if (!refining && progress.framesDone < frames) {
            bar.close();
            const RefineEstimate cost = estimateRefine(stage, Cache(options.cache));
            std::cerr << "Refining " << stage.scene.refine.factor << " times: about "
                      << formatDuration(cost.seconds) << ", " << formatBytes(cost.memoryBytes)
                      << " of memory and " << formatBytes(cost.diskBytes) << " of disk.\n";
            refining.emplace();
        }
        if (refining)
            refining->show(progress.fraction, "refined " + std::to_string(progress.framesDone) + "/" +
                                                  std::to_string(frames) + ", " +
                                                  formatDuration(progress.secondsLeft) + " left");
    };
    const BakeResult result = arguments.wait ? bakeInTurn(stage, options) : bake(stage, options);
    refining.reset();
    bar.close();
    warn(result.warnings);
    const std::string folder = inQuotes(options.cache.string());
    if (!result.finished)
        throw Stopped("Stopped. Run the same command to resume " + folder + ".");
    if (result.refined)
        std::cerr << (result.framesWritten > 0 ? "Baked and refined " : "Refined ") << frames << " frames in "
                  << folder << " in " << formatNumber(bar.seconds(), 3) << " s.\n";
    else if (result.framesKept == frames)
        std::cerr << "The cache " << folder << " is up to date.\n";
    else
        std::cerr << "Baked " << result.framesWritten
                  << (result.framesWritten == 1 ? " frame into " : " frames into ") << folder
                  << (result.framesKept > 0
                          ? ", resuming after the first " + std::to_string(result.framesKept)
                          : "")
                  << " in " << formatNumber(bar.seconds(), 3) << " s.\n";
    return 0;
}

int runExport(const ExportArguments& arguments) {
    ExportOptions options{
        jobOf(arguments), {exportPreset(arguments.preset)}, !arguments.shotOnly, !arguments.framesOnly};
    ExportSettings& settings = options.settings;
    if (!arguments.formats.empty())
        settings.formats = parseFormats(arguments.formats);
    if (!arguments.grids.empty())
        settings.grids = parseGrids(arguments.grids);
    settings.normalised = arguments.normalise;
    settings.halfFloats = arguments.half;
    settings.playbackVelocity = arguments.playbackVelocity;
    const Stage stage = numberedStage(arguments);

    if (arguments.estimate) {
        const double bytes = estimateExport(stage, options);
        std::cout << "About " << formatBytes(bytes) << '\n';
        return 0;
    }
    if (arguments.farm.slurm)
        return submitFrames(stage.scene, options, arguments.farm,
                            {"export",
                             given({{true, "--preset=" + settings.preset.name},
                                    threadsOption(arguments.threads),
                                    {!arguments.formats.empty(), "--formats=" + arguments.formats},
                                    {!arguments.grids.empty(), "--grids=" + arguments.grids},
                                    {arguments.half, "--half"},
                                    {arguments.normalise, "--normalise"},
                                    {arguments.playbackVelocity, "--playback-velocity"}}),
                             {"--frames-only"},
                             {"--shot-only"}});

    return writeFrames(options, arguments.threads,
                       arguments.shotOnly ? "Exported the files that span" : "Exported",
                       [&] { return exportShot(stage, options); });
}

int runRender(const RenderArguments& arguments) {
    RenderOptions options{jobOf(arguments), arguments.exr, arguments.mp4, {}};
    const Stage stage = numberedStage(arguments, sizeOverrides(arguments.size));

    if (arguments.step > 1) {
        options.frames = framesWithin(ShotTiming(stage.scene), options.frames);
        options.frames->step = arguments.step;
    }
    if (arguments.movieOnly) {
        writeMovie({options.out, frameSource(stage), {{}, options.owner}},
                   framesWithin(ShotTiming(stage.scene), options.frames), stage.scene.time.fps);
        return 0;
    }
    if (arguments.farm.slurm)
        return submitFrames(stage.scene, options, arguments.farm,
                            {"render",
                             {},
                             given({{arguments.exr, "--exr"}, threadsOption(arguments.threads)}),
                             given({{arguments.mp4, "--movie-only"}})});
    return writeFrames(options, arguments.threads, "Rendered", [&] { return renderShot(stage, options); });
}

int runCollect(const CollectArguments& arguments) {
    const Path file = collectScene(loadScene(arguments.scene.file, arguments.scene.overrides),
                                   arguments.scene.file, arguments.out);
    std::cerr << "Collected the scene as " << inQuotes(file.string()) << ".\n";
    return 0;
}

int runReference() {
    std::cout << sceneReference();
    return 0;
}

} // namespace brisance
