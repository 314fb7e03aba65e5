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
    const Cache cache(options.cache);
    const FrameRange range = framesToUse(cache, stage, options.frames);
    createFolder(options.out);

    int next = range.first;
    int done = 0;
    const auto take = [&](tbb::flow_control& control) {
        if (next > range.last || options.stop.stop_requested())
            control.stop();
        return next++;
    };
    const auto write = [&](int number) {
        writeVdb(*cache.loadFrame(number - timing.firstFrame), stage.scene, options.preset,
                 options.out / numberedName("volume", number, "vdb"));
        return number;
    };
    const auto count = [&](int) {
        ++done;
        if (options.onProgress)
            options.onProgress(done, range.count());
    };
    tbb::parallel_pipeline(kFramesAtOnce,
                           tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<int, int>(tbb::filter_mode::parallel, write) &
                               tbb::make_filter<int, void>(tbb::filter_mode::serial_out_of_order, count));
    return done;
}

} // namespace brisance
