#include "render/export/ExportShot.h"

#include "core/cache/PlacedSurfaces.h"
#include "core/scene/Tracks.h"
#include "core/support/Bytes.h"
#include "render/camera/CameraPath.h"
#include "render/export/EffectSources.h"
#include "render/export/ExportLooks.h"
#include "render/export/Format.h"
#include "render/export/ShotGuide.h"
#include "render/export/ShotManifest.h"
#include "render/export/SkyExport.h"
#include "render/export/VdbExport.h"
#include <numeric>
#include <sstream>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace brisance {

namespace {

/// Takes a file's name, and what writes it.
using FileSink = std::function<void(const std::string&, const std::function<void(std::ostream&)>&)>;

bool writesFrames(const ExportSettings& settings) {
    return std::ranges::any_of(settings.formats,
                               [](ExportFormat format) { return !definitionOf(format).frameFiles.empty(); });
}

void writeFrameFiles(const FileSink& put, const Frame& frame, const Stage& stage,
                     const ExportSettings& settings) {
    if (!writesFrames(settings))
        return;
    const Scene scene = sceneAtFrame(stage.scene, frame.contents().index);
    FrameToExport source(frame, scene, settings, barriersOf(stage, frame.contents()));
    for (const ExportFormat format : settings.formats)
        for (const FrameFile& file : definitionOf(format).frameFiles)
            if (file.isIn(stage.scene))
                put(file.name(scene.time.firstFrame + source.index()),
                    [&](std::ostream& out) { file.write(out, source); });
}

void writeShotFiles(const FileSink& put, const Shot& shot) {
    put(kManifestFile, [&](std::ostream& out) { out << formatShotManifest(shot); });
    for (const ShotFile& file :
         {ShotFile{kGuideFile, writeGuide}, {kAddOnFile, writeAddOn}, {kSkyFile, writeSky}})
        put(file.name, [&](std::ostream& out) { file.write(out, shot); });
    for (const ExportFormat format : shot.settings.formats) {
        for (const ShotFile& file : definitionOf(format).shotFiles)
            put(file.name, [&](std::ostream& out) { file.write(out, shot); });
        if (definitionOf(format).needsTextureFiles)
            for (const ShotTextures::File& file : shot.textures.files())
                put(file.name, [&](std::ostream& out) { out << file.bytes; });
    }
}

bool writesBodies(const ExportSettings& settings) {
    return std::ranges::any_of(settings.formats,
                               [](ExportFormat format) { return definitionOf(format).needsBodies; });
}

/// With no bodies yet.
Shot describeShot(const Stage& stage, const Path& cache, const ExportSettings& settings,
                  const FrameRange& range) {
    if (settings.formats.empty() || (settings.writes(ExportFormat::Vdb) && settings.grids.empty()))
        throw InputError("Choose at least one format, and one grid for the volumes.");
    if (range.step != 1)
        throw InputError("An export cannot skip frames.");
    const auto latest = frameForShake(Cache(cache), stage.scene);
    return {stage.scene,
            settings,
            range,
            {},
            looksOf(stage),
            camerasOf(stage.scene, range, latest ? &latest->contents() : nullptr),
            writesBodies(settings) ? ShotTextures(stage) : ShotTextures()};
}

std::vector<std::string> frameFileNames(const Shot& shot) {
    std::vector<std::string> names;
    for (int number = shot.range.first; number <= shot.range.last; ++number)
        for (const ExportFormat format : shot.settings.formats)
            for (const FrameFile& file : definitionOf(format).frameFiles)
                if (file.isIn(shot.scene))
                    names.push_back(file.name(number));
    return names;
}

std::vector<std::string> shotFileNames(const Shot& shot) {
    std::vector<std::string> names;
    writeShotFiles([&](const std::string& name, const auto&) { names.push_back(name); }, shot);
    return names;
}

OutputFolder checkedFolder(const Stage& stage, const ExportOptions& options, const Cache& cache,
                           const Shot& shot) {
    const std::string units = shot.settings.preset.name + (shot.settings.normalised ? " normalised" : "");
    OutputFolder folder = outputFolderOf(options, cache, hashBytes(units, frameSource(stage)));
    folder.requireRoomFor(shotFileNames(shot));
    if (options.eachFrame)
        folder.requireRoomFor(frameFileNames(shot));
    else
        folder.requireCurrent(frameFileNames(shot), "Export the frames first, with the same preset.");
    return folder;
}

FileSink countingInto(double& bytes) {
    return [&bytes](const std::string&, const std::function<void(std::ostream&)>& write) {
        std::ostringstream out;
        write(out);
        bytes += double(out.view().size());
    };
}

/// The files of one bake, as the options ask. `shot` gains its bodies. Returns how many frames were done.
int writeBake(const Stage& stage, const ExportOptions& options, Shot& shot, const PlacedEffect* effect) {
    const Cache cache(options.cache);
    const PlayedBake bake(cache, stage);
    const auto gas = options.eachFrame && writesFrames(options.settings) ? PlayedBake::Gas::With
                                                                         : PlayedBake::Gas::Without;
    const OutputFolder folder = checkedFolder(stage, options, cache, shot);
    const FileSink put = [&](const std::string& name, const auto& write) {
        folder.write(name, [&](const Path& file) { replaceFile(file, write); });
    };
    std::optional<BodyTracker> tracker;
    if (options.wholeShot && writesBodies(options.settings))
        tracker.emplace(stage, shot.range);

    // Frames are written side by side, a core each, and then taken in order for their bodies.
    struct Written {
        std::vector<FrameBody> bodies;
        Box volumeBounds;
    };
    int next = shot.range.first;
    int done = 0;
    const auto take = [&](tbb::flow_control& control) {
        if (next > shot.range.last || options.stop.stop_requested())
            control.stop();
        return next++;
    };
    const auto write = [&](int number) {
        const auto frame = tbb::this_task_arena::isolate(
            [&] { return bake.loadFrame(number - stage.scene.time.firstFrame, gas); });
        // Isolated, or a thread that waits inside one frame would steal another frame's work.
        if (options.eachFrame)
            tbb::this_task_arena::isolate([&] { writeFrameFiles(put, *frame, stage, options.settings); });
        return Written{frame->contents().bodies, tracker ? volumeBoundsOf(*frame, stage.scene) : Box()};
    };
    const auto count = [&](const Written& frame) {
        if (tracker)
            tracker->add(shot.range.first + done, frame.bodies);
        shot.volumeBounds.extend(frame.volumeBounds);
        ++done;
        if (options.onProgress)
            options.onProgress(done, shot.range.count());
    };
    // Two more than the cores keeps them busy while a frame waits for its turn. The cap bounds the memory.
    constexpr int kMaxFramesInFlight = 8;
    const int framesAtOnce = std::min(tbb::this_task_arena::max_concurrency() + 2, kMaxFramesInFlight);
    tbb::parallel_pipeline(framesAtOnce,
                           tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<int, Written>(tbb::filter_mode::parallel, write) &
                               tbb::make_filter<Written, void>(tbb::filter_mode::serial_in_order, count));
    if (options.wholeShot && done == shot.range.count()) {
        if (tracker)
            shot.bodies = tracker->take();
        if (effect != nullptr)
            std::erase_if(shot.bodies, [&](const BodyTrack& body) {
                return !effect->shows(stage.scene.objects[body.object]);
            });
        writeShotFiles(put, shot);
    }
    return done;
}

double estimateBakeFiles(const Stage& stage, const ExportOptions& options, const FrameRange& range) {
    const PlayedBake bake(Cache(options.cache), stage);
    Shot shot = describeShot(stage, options.cache, options.settings, range);
    const int frames = shot.range.count();
    constexpr int kSampleFrames = 4; // Enough to follow the blast's growth, and quick enough for a dialog.
    const int samples = std::min(frames, kSampleFrames);
    std::vector<double> frameBytes(samples);
    std::vector<std::vector<FrameBody>> bodies(samples);
    tbb::parallel_for(0, samples, [&](int sample) {
        if (options.stop.stop_requested())
            return;
        // Each stands for an equal share of the frames, and is the middle one of them.
        const auto frame = bake.loadFrame(shot.range.first - stage.scene.time.firstFrame +
                                          (2 * sample + 1) * frames / (2 * samples));
        writeFrameFiles(countingInto(frameBytes[sample]), *frame, stage, options.settings);
        bodies[sample] = frame->contents().bodies;
    });
    if (writesBodies(options.settings) && !options.stop.stop_requested()) {
        BodyTracker tracker(stage, shot.range);
        for (int frame = 0; frame < frames; ++frame)
            tracker.add(shot.range.first + frame, bodies[frame * samples / frames]);
        shot.bodies = tracker.take();
    }
    double bytes = std::reduce(frameBytes.begin(), frameBytes.end()) * frames / samples;
    writeShotFiles(countingInto(bytes), shot);
    return bytes;
}

std::vector<EffectSource> sourcesIn(const Scene& scene, const FrameRange& range) {
    ModelLibrary library;
    const PlacedEffects effects = placeEffects(scene, library);
    effects.requireWhole(scene);
    return sourcesOf(effects.all, scene, range);
}

ExportOptions optionsFor(const EffectSource& source, ExportOptions options) {
    options.cache = source.effect.cache.folder();
    options.out /= source.folder;
    options.onProgress = nullptr;
    return options;
}

/// On a farm, each job of frames writes those that the first copy shows then, so that no two write one file.
/// The job that spans the shot adds any that come earlier. Returns the source's shot, with its bodies.
std::shared_ptr<const Shot> writeSource(const EffectSource& source, const ExportOptions& shotOptions,
                                        const FrameRange& shotRange) {
    const ExportOptions options = optionsFor(source, shotOptions);
    const Stage& stage = *source.effect.stage;
    const auto describe = [&](const FrameRange& range) {
        auto shot = std::make_shared<Shot>(describeShot(stage, options.cache, shotOptions.settings, range));
        shot->cameras.clear();
        return shot;
    };
    if (options.eachFrame != options.wholeShot) {
        const FrameRange firstCopy{shotRange.first - source.leastOffset, shotRange.last - source.leastOffset};
        const FrameRange own =
            options.eachFrame
                ? FrameRange{std::max(firstCopy.first, source.range.first),
                             std::min(firstCopy.last, source.range.last)}
                : FrameRange{source.range.first,
                             std::clamp(firstCopy.first - 1, source.range.first, source.range.last)};
        ExportOptions framesOnly = options;
        std::tie(framesOnly.eachFrame, framesOnly.wholeShot) = std::pair(true, false);
        if (own.first <= own.last)
            writeBake(stage, framesOnly, *describe(own), &source.effect);
    }
    auto shot = describe(source.range);
    if (options.wholeShot)
        writeBake(stage, options, *shot, &source.effect);
    return shot;
}

} // namespace

int exportShot(const Stage& stage, const ExportOptions& options) {
    const Cache cache(options.cache);
    Shot shot =
        describeShot(stage, options.cache, options.settings, framesToUse(cache, stage, options.frames));
    const std::vector<EffectSource> sources = sourcesIn(stage.scene, shot.range);
    // Before any effect is written.
    checkedFolder(stage, options, cache, shot);
    for (const EffectSource& source : sources) {
        const auto written = writeSource(source, options, shot.range);
        for (const ShotEffect& copy : source.copies)
            shot.effects.emplace_back(copy).source = written;
    }
    return writeBake(stage, options, shot, nullptr);
}

double estimateExport(const Stage& stage, const ExportOptions& options) {
    const FrameRange range = framesToUse(Cache(options.cache), stage, options.frames);
    double bytes = estimateBakeFiles(stage, options, range);
    for (const EffectSource& source : sourcesIn(stage.scene, range))
        bytes += estimateBakeFiles(*source.effect.stage, optionsFor(source, options), source.range);
    return bytes;
}

} // namespace brisance
