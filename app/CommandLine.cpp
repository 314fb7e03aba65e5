#include "app/CommandLine.h"

#include "app/Commands.h"
#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "core/support/Text.h"
#include "render/export/ExportSettings.h"

#include <CLI/CLI.hpp>

#include <csignal>
#include <filesystem>
#include <iostream>
#include <malloc.h>
#include <map>

namespace brisance {
namespace {

void addScene(CLI::App& command, SceneArguments& scene, bool required = true) {
    command.add_option("SCENE", scene.file, "A .brisance file")->required(required);
    command
        .add_option("--set", scene.overrides, "Change a parameter, such as domain.voxel=0.1; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
}

void addCache(CLI::App& command, std::string& cache) {
    command.add_option("--cache", cache, "The cache folder; SCENE.cache beside the scene if not given")
        ->type_name("DIR");
}

void addThreads(CLI::App& command, int& threads) {
    command.add_option("--threads", threads, "How many threads; every core if not given")
        ->check(CLI::Range(1, 1024));
}

CLI::Option* addFarm(CLI::App& command, FarmArguments& farm) {
    CLI::Option* slurm =
        command.add_flag("--slurm", farm.slurm, "Submit it to Slurm, and print the ids of the jobs");
    command
        .add_option("--sbatch", farm.sbatch,
                    "An option for every job, as in --sbatch=--partition=fx; may be repeated")
        ->type_name("OPTION")
        ->allow_extra_args(false)
        ->needs(slurm);
    return slurm;
}

void addFrameJob(CLI::App& command, OutputArguments& output) {
    addScene(command, output.scene);
    addCache(command, output.cache);
    command.add_option("--out", output.out, "The folder to write")->type_name("DIR")->required();
    command.add_option("--frames", output.frames, "Only these frames")->type_name("A-B");
    command.add_option("--first-frame", output.firstFrame, "Number the frames from this, in --frames too")
        ->type_name("N");
    addThreads(command, output.threads);
}

/// Returns --slurm.
CLI::Option* addOutput(CLI::App& command, OutputArguments& output) {
    addFrameJob(command, output);
    CLI::Option* slurm = addFarm(command, output.farm);
    command.add_option("--chunk", output.farm.chunk, "Frames in each task of the array")
        ->capture_default_str()
        ->check(CLI::Range(1, 100000))
        ->needs(slurm);
    return slurm;
}

void declare(CLI::App& command, BakeArguments& bake) {
    addScene(command, bake.scene);
    addCache(command, bake.cache);
    addThreads(command, bake.threads);
    command.add_option("--simd", bake.simd, "The vector target, such as AVX2; the best if not given");
    command
        .add_option("--checkpoint", bake.checkpointSeconds, "The work that a kill may lose; 5 if not given")
        ->type_name("SECONDS")
        ->check(CLI::NonNegativeNumber);
    command.add_flag("--drop-checkpoints", bake.dropsCheckpoints,
                     "Save disk, at the cost of simulating from the start after an edit");
    command.add_flag("--upgrade", bake.upgrade, "Replace a cache that another version's solver baked");
    command.add_flag("--wait", bake.wait, "Wait if another bake holds the cache, and do not fail");
    addFarm(command, bake.farm);
}

void declare(CLI::App& command, ExportArguments& exporting) {
    CLI::Option* slurm = addOutput(command, exporting);
    command.add_option("--preset", exporting.preset, "blender (the default), houdini or unreal");
    command
        .add_option("--formats", exporting.formats,
                    "Some of " + joined({kFormatNames.begin(), kFormatNames.end()}, ",") +
                        "; all but vti if not given")
        ->type_name("A,B");
    command
        .add_option(
            "--grids", exporting.grids,
            "Some of density,temperature,flame,vel,overpressure,air_density; all but the last if not given")
        ->type_name("A,B");
    command.add_flag("--normalise", exporting.normalise,
                     "Density, temperature and flame from 0 to 1, for stock shaders");
    command.add_flag("--half", exporting.half, "Half floats in the volumes");
    command.add_flag("--playback-velocity", exporting.playbackVelocity,
                     "Velocities by the second of playback, not of simulated time");
    command
        .add_flag("--estimate", exporting.estimate, "Print about how large it would be, and write nothing")
        ->excludes(slurm);
    CLI::Option* framesOnly =
        command.add_flag("--frames-only", exporting.framesOnly, "Only the files of each frame")
            ->excludes(slurm);
    command.add_flag("--shot-only", exporting.shotOnly, "Only the files that span the frames")
        ->excludes(slurm, framesOnly);
}

void declare(CLI::App& command, RenderArguments& rendering) {
    CLI::Option* slurm = addOutput(command, rendering);
    command.add_option("--size", rendering.size, "In pixels; the scene's if not given")->type_name("WxH");
    command.add_flag("--exr", rendering.exr, "Also write linear EXR, with alpha, depth and an ST map");
    command.add_flag("--mp4", rendering.mp4, "Also write movie.mp4, through ffmpeg");
    CLI::Option* movieOnly =
        command.add_flag("--movie-only", rendering.movieOnly, "Write movie.mp4 from frames rendered earlier")
            ->excludes(slurm);
    command.add_option("--step", rendering.step, "Only every Nth frame, from the first")
        ->type_name("N")
        ->check(CLI::Range(1, 100000))
        ->excludes(slurm, movieOnly);
}

void declare(CLI::App& command, FlipbookArguments& flipbook) {
    FlipbookSettings& settings = flipbook.settings;
    addFrameJob(command, flipbook);
    command.add_option("--grid", flipbook.grid, "Columns and rows of tiles; 8x8 if not given")
        ->type_name("CxR");
    command.add_option("--size", flipbook.size, "Of each sheet; 2048 if not given")->type_name("N|WxH");
    command
        .add_option("--azimuth", settings.azimuth, "0 looks along +Y; from the camera's side if not given")
        ->type_name("DEGREES");
    command.add_option("--elevation", settings.elevation, "90 looks down; level if not given")
        ->type_name("DEGREES");
    command.add_flag("--follow", settings.follows, "Move the tiles with the effect as it rises");
    command.add_option("--fade", settings.fade, "Fade out over this share of the tiles; 0.2 if not given")
        ->type_name("SHARE");
    command.add_flag("--exr", settings.exr, "Linear EXR in place of PNG");
    command.add_flag("--premultiplied", settings.premultiplied,
                     "In place of straight alpha with bled colour");
    command.add_flag("--green-down", settings.greenDown, "Motion's green points down, as Unreal's V does");
    command
        .add_option(
            "--packing", flipbook.packing,
            "Of the six-way sheets; if not given, Unity's: right,top,back,alpha/left,bottom,front,emission")
        ->type_name("R,G,B,A/R,G,B,A");
}

void addSheetLayout(CLI::App& command, SheetArguments& sheet) {
    command.add_option("--size", sheet.size, "Of each picture; 320 pixels wide if not given")
        ->type_name("WxH");
    command.add_option("--columns", sheet.columns, "Pictures of each variant")
        ->capture_default_str()
        ->check(CLI::Range(1, 12));
}

void declare(CLI::App& command, WedgeArguments& wedge) {
    addScene(command, wedge.scene);
    command
        .add_option("--vary", wedge.vary, "The values to try, such as charges.0.fuel=0,1,4; may be repeated")
        ->type_name("KEY=A,B,C")
        ->allow_extra_args(false)
        ->required();
    command
        .add_option("--out", wedge.sheet.folder,
                    "The folder to write; SCENE.wedge beside the scene if not given")
        ->type_name("DIR");
    addSheetLayout(command, wedge.sheet);
    addFarm(command, wedge.farm);
}

void declare(CLI::App& command, SheetArguments& sheet) {
    command.add_option("DIR", sheet.folder, "A wedge's folder")->required();
    addSheetLayout(command, sheet);
}

void declare(CLI::App& command, CollectArguments& collect) {
    addScene(command, collect.scene);
    command.add_option("--out", collect.out, "The folder to write")->type_name("DIR")->required();
}

void declare(CLI::App& command, NewArguments& making) {
    command.add_option("--preset", making.preset, "One of those on the start page, such as dirt-hit")
        ->type_name("NAME")
        ->capture_default_str();
    command.add_option("--size", making.size, "About how wide the fireball gets; the preset's if not given")
        ->type_name("METRES");
    command.add_option("--out", making.out, "The scene to write")->type_name("SCENE")->required();
    command.add_option("--set", making.overrides, "Change a parameter, once it is resized; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command.add_flag("--force", making.force, "Replace a file of that name");
}

void declare(CLI::App& command, InfoArguments& info) {
    addScene(command, info.scene);
    command.add_flag("--json", info.json, "For scripts");
}

/// Each frame needs about the memory that the last one freed. Handing it back to the system in between costs
/// a quarter of an export's time, and more of a short bake's.
void keepFreedMemory() {
    constexpr int kKeptFreeBytes = 256 << 20;   // More than a usual frame's buffers.
    constexpr int kLargestHeapBlock = 32 << 20; // The most that glibc allows.
    ::mallopt(M_TRIM_THRESHOLD, kKeptFreeBytes);
    ::mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
}

/// A mistyped subcommand would otherwise be taken for the name of a scene to open.
void refuseMistypedSubcommand(const CLI::App& app, const std::string& word) {
    std::vector<std::string> names;
    for (const CLI::App* command : app.get_subcommands({}))
        names.push_back(command->get_name());
    std::error_code unreadable;
    if (word.find_first_of("-./") == std::string::npos && std::ranges::find(names, word) == names.end() &&
        !std::filesystem::exists(word, unreadable))
        throw InputError(inQuotes(word) + " is neither a subcommand nor a file; did you mean " +
                         inQuotes(nearestName(word, names)) + "?");
}

int parseAndRun(int argc, char** argv, const std::function<int(const SceneArguments&)>& openWindow) {
    CLI::App app("Brisance simulates explosions for effects work. With no subcommand it opens the window.",
                 "brisance");
    app.set_version_flag("--version", "Brisance " BRISANCE_VERSION);
    app.require_subcommand(0, 1);
    SceneArguments windowScene;
    addScene(app, windowScene, false);

    std::map<const CLI::App*, std::function<int()>> actions;
    const auto add = [&]<class Arguments>(const char* name, const char* purpose,
                                          int (*run)(const Arguments&)) {
        const auto arguments = std::make_shared<Arguments>();
        CLI::App* command = app.add_subcommand(name, purpose);
        declare(*command, *arguments);
        actions[command] = [run, arguments] { return run(*arguments); };
    };
    add("new", "Write a preset as a scene, at any size", runNew);
    add("bake", "Simulate a scene, or resume its unfinished cache", runBake);
    add("export", "Write a baked cache for other programs", runExport);
    add("render", "Ray trace a baked cache to pictures", runRender);
    add("flipbook", "Write a baked cache as sprite sheets for a game", runFlipbook);
    add("wedge", "Bake every combination of some values, and make a contact sheet", runWedge);
    add("sheet", "Make a wedge's contact sheet again", runSheet);
    add("collect", "Copy a scene and its meshes into one movable folder", runCollect);
    add("info", "Describe a scene as the solver will see it", runInfo);
    actions[app.add_subcommand("reference", "Print every scene parameter, as Markdown")] = runReference;

    if (argc > 1)
        refuseMistypedSubcommand(app, argv[1]);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    if (app.get_subcommands().empty())
        return openWindow(windowScene);
    if (!windowScene.file.empty() || !windowScene.overrides.empty())
        throw InputError(
            "Put the scene and --set after the subcommand, as in: brisance bake SCENE --set KEY=VALUE");
    const int code = actions.at(app.get_subcommands().front())();
    if (!std::cout.flush())
        throw Error("Cannot write to standard output.");
    return code;
}

} // namespace

int runCommandLine(int argc, char** argv, const std::function<int(const SceneArguments&)>& openWindow) {
    // With SIGXFSZ ignored, passing the file size limit fails the write, as a full disk does, and does not
    // kill us.
    std::signal(SIGXFSZ, SIG_IGN);
    keepFreedMemory();
    try {
        return parseAndRun(argc, argv, openWindow);
    } catch (const std::exception& error) {
        std::cerr << "brisance: " << messageOf(error) << '\n';
        return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
    }
}

} // namespace brisance
