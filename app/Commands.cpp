#include "app/Commands.h"

#include "app/Terminal.h"
#include "core/cache/Cache.h"
#include "core/export/Export.h"
#include "core/flow/Simd.h"
#include "core/scene/Reference.h"
#include "core/scene/SceneFile.h"
#include "core/simulation/Bake.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "render/tracer/RenderShot.h"

#include <charconv>
#include <iostream>

namespace brisance {
namespace {

Path cacheFolder(const std::string& given, const SceneArguments& scene) {
    return given.empty() ? defaultCacheFolder(scene.file) : Path(given);
}

void warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings)
        std::cerr << "warning: " << warning << '\n';
}

std::optional<FrameRange> parseFrames(const std::string& text) {
    if (text.empty())
        return {};
    const std::vector<std::string> ends = split(text, '-');
    const auto number = [&](const std::string& digits) {
        int value = 0;
        const auto [rest, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (ends.size() > 2 || problem != std::errc() || *rest != '\0')
            throw InputError("--frames " + inQuotes(text) +
                             ": expected a frame or a range, such as 7 or 1-24.");
        return value;
    };
    return FrameRange{number(ends.front()), number(ends.back())};
}

/// Runs a job on the cache's frames, with a progress bar, until it is done or interrupted.
int writeFrames(const OutputArguments& arguments, const char* verb,
                const std::function<int(const FrameJob&)>& run) {
    const Interruption interruption;
    ProgressBar bar;
    const int written =
        run({cacheFolder(arguments.cache, arguments.scene), arguments.out, parseFrames(arguments.frames),
             interruption.token(), [&](int done, int total) {
                 bar.show(double(done) / total,
                          "frame " + std::to_string(done) + "/" + std::to_string(total) + ", " +
                              formatDuration(bar.seconds() * (total - done) / done) + " left");
             }});
    bar.close();
    if (interruption.token().stop_requested())
        throw Error("Stopped after " + std::to_string(written) + " frames.");
    std::cerr << verb << " " << written << (written == 1 ? " frame to " : " frames to ")
              << inQuotes(arguments.out) << " in " << formatNumber(bar.seconds(), 3) << " s.\n";
    return 0;
}

} // namespace

Stage loadStage(const SceneArguments& arguments) {
    const Scene scene = loadScene(arguments.file, arguments.overrides);
    ModelLibrary library;
    try {
        return prepareStage(scene, library);
    } catch (const InputError& error) {
        throw InputError(arguments.file + ": " + error.what());
    }
}

int runBake(const BakeArguments& arguments) {
    useSimdTarget(arguments.simd);
    const Stage stage = loadStage(arguments.scene);
    warn(warningsAbout(stage));
    const int frames = stage.scene.time.frames;
    const Interruption interruption;
    ProgressBar bar;
    BakeOptions options;
    options.cache = cacheFolder(arguments.cache, arguments.scene);
    options.threads = arguments.threads;
    options.stop = interruption.token();
    options.onProgress = [&](const BakeProgress& progress) {
        bar.show(progress.fraction, "frame " + std::to_string(progress.framesDone + 1) + "/" +
                                        std::to_string(frames) + ", " + formatDuration(progress.secondsLeft) +
                                        " left");
    };
    const BakeResult result = bake(stage, options);
    bar.close();
    warn(result.warnings);
    const std::string folder = inQuotes(options.cache.string());
    if (!result.finished)
        throw Error("Stopped. Run the same command to resume " + folder + ".");
    if (result.framesKept == frames)
        std::cerr << "The cache " << folder << " is up to date.\n";
    else
        std::cerr << "Baked " << frames - result.framesKept << " frames into " << folder
                  << (result.framesKept > 0
                          ? ", resuming after the first " + std::to_string(result.framesKept)
                          : "")
                  << " in " << formatNumber(bar.seconds(), 3) << " s.\n";
    return 0;
}

int runExport(const ExportArguments& arguments) {
    const ExportPreset& preset = exportPreset(arguments.preset);
    return writeFrames(arguments, "Exported", [&](const FrameJob& job) {
        return exportShot(loadStage(arguments.scene), {job, preset});
    });
}

int runRender(const RenderArguments& arguments) {
    SceneArguments scene = arguments.scene;
    if (!arguments.size.empty()) {
        const std::vector<std::string> sides = split(lowered(arguments.size), 'x');
        if (sides.size() != 2)
            throw InputError("--size " + inQuotes(arguments.size) +
                             ": expected a width and a height, such as 1920x1080.");
        scene.overrides.push_back("render.width=" + sides[0]);
        scene.overrides.push_back("render.height=" + sides[1]);
    }
    return writeFrames(arguments, "Rendered", [&](const FrameJob& job) {
        return renderShot(loadStage(scene), {job, arguments.exr, arguments.mp4, {}});
    });
}

int runReference() {
    std::cout << sceneReference();
    return 0;
}

} // namespace brisance
