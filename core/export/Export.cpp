#include "core/export/Export.h"

#include "core/cache/Cache.h"
#include "core/export/VdbExport.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <tbb/parallel_pipeline.h>

namespace brisance {
namespace {

/// This many frames are in memory at once.
constexpr std::size_t kFramesAtOnce = 4;

void checkCache(const Cache& cache, const Stage& stage, const FrameRange& range) {
    const std::string name = "The cache " + inQuotes(cache.folder().string());
    const int first = stage.scene.time.firstFrame;
    const auto span = [](int from, int to) { return std::to_string(from) + "-" + std::to_string(to); };
    if (range.first > range.last || range.first < first || range.last - first >= stage.scene.time.frames)
        throw InputError("Frames " + span(range.first, range.last) + " are not within the scene's " +
                         span(first, first + stage.scene.time.frames - 1) + ".");
    if (!cache.manifest())
        throw InputError(name + " does not exist yet. Bake the scene first.");
    if (!cache.belongsTo(stage.fingerprint))
        throw InputError(name + " is stale: the scene or a mesh has changed since it was baked. Bake it "
                                "again, or give the same --set values.");
    if (const int baked = cache.frameCount(); range.last - first >= baked)
        throw InputError(name + " has only " + std::to_string(baked) + " of the " +
                         std::to_string(stage.scene.time.frames) +
                         " frames. Finish the bake, or export just those.");
}

} // namespace

const std::vector<ExportPreset>& exportPresets() {
    static const std::vector<ExportPreset> presets{{"blender", false, 1e-3, "Brisance"},
                                                   {"houdini", true, 1, "Houdini-style Y-up, by Brisance"},
                                                   {"unreal", false, 1, "Brisance"}};
    return presets;
}

const ExportPreset& exportPreset(std::string_view name) {
    std::vector<std::string> names;
    for (const ExportPreset& preset : exportPresets()) {
        if (equalsIgnoringCase(preset.name, name))
            return preset;
        names.push_back(preset.name);
    }
    throw InputError(inQuotes(name) + " is not a preset; use " + joined(names, ", ") + ".");
}

int exportShot(const Stage& stage, const ExportOptions& options) {
    const Timing& timing = stage.scene.time;
    const FrameRange range =
        options.frames.value_or(FrameRange{timing.firstFrame, timing.firstFrame + timing.frames - 1});
    const Cache cache(options.cache);
    checkCache(cache, stage, range);
    createFolder(options.out);

    int next = range.first;
    int done = 0;
    const auto take = [&](tbb::flow_control& control) {
        if (next > range.last || options.stop.stop_requested())
            control.stop();
        return next++;
    };
    const auto write = [&](int number) {
        writeVdb(*cache.loadFrame(number - timing.firstFrame), options.preset,
                 options.out / numberedName("volume", number, "vdb"));
        return number;
    };
    const auto count = [&](int) {
        ++done;
        if (options.onProgress)
            options.onProgress(done, range.last - range.first + 1);
    };
    tbb::parallel_pipeline(kFramesAtOnce,
                           tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<int, int>(tbb::filter_mode::parallel, write) &
                               tbb::make_filter<int, void>(tbb::filter_mode::serial_out_of_order, count));
    return done;
}

} // namespace brisance
