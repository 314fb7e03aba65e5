#include "app/CommandLine.h"

#include "app/Commands.h"
#include "core/support/Error.h"

#include <CLI/CLI.hpp>

#include <iostream>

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

void addOutput(CLI::App& command, OutputArguments& output) {
    addScene(command, output.scene);
    addCache(command, output.cache);
    command.add_option("--out", output.out, "The folder to write")->type_name("DIR")->required();
    command.add_option("--frames", output.frames, "Only these frames")->type_name("A-B");
}

int parseAndRun(int argc, char** argv, const std::function<int(const SceneArguments&)>& openWindow) {
    CLI::App app("Brisance simulates explosions for effects work. With no subcommand it opens the window.",
                 "brisance");
    app.set_version_flag("--version", "Brisance " BRISANCE_VERSION);
    app.require_subcommand(0, 1);
    SceneArguments windowScene;
    addScene(app, windowScene, false);

    BakeArguments bake;
    CLI::App& bakeCommand = *app.add_subcommand("bake", "Simulate a scene, or resume its unfinished cache");
    addScene(bakeCommand, bake.scene);
    addCache(bakeCommand, bake.cache);
    bakeCommand.add_option("--threads", bake.threads, "How many threads; every core if not given")
        ->check(CLI::Range(1, 1024));
    bakeCommand.add_option("--simd", bake.simd, "The vector target, such as AVX2; the best if not given");

    ExportArguments exporting;
    CLI::App& exportCommand = *app.add_subcommand("export", "Write a baked cache for other programs");
    addOutput(exportCommand, exporting);
    exportCommand.add_option("--preset", exporting.preset, "blender (the default), houdini or unreal");

    RenderArguments rendering;
    CLI::App& renderCommand = *app.add_subcommand("render", "Ray trace a baked cache to pictures");
    addOutput(renderCommand, rendering);
    renderCommand.add_option("--size", rendering.size, "In pixels; the scene's if not given")
        ->type_name("WxH");
    renderCommand.add_flag("--exr", rendering.exr, "Also write linear EXR, with alpha, depth and an ST map");
    renderCommand.add_flag("--mp4", rendering.mp4, "Also write movie.mp4, through ffmpeg");

    InfoArguments info;
    CLI::App& infoCommand = *app.add_subcommand("info", "Describe a scene as the solver will see it");
    addScene(infoCommand, info.scene);
    infoCommand.add_flag("--json", info.json, "For scripts");

    CLI::App& referenceCommand = *app.add_subcommand("reference", "Print every scene parameter, as Markdown");

    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    if (!app.get_subcommands().empty() && (!windowScene.file.empty() || !windowScene.overrides.empty()))
        throw InputError(
            "Put the scene and --set after the subcommand, as in: brisance bake SCENE --set KEY=VALUE");
    if (bakeCommand)
        return runBake(bake);
    if (exportCommand)
        return runExport(exporting);
    if (renderCommand)
        return runRender(rendering);
    if (infoCommand)
        return runInfo(info);
    if (referenceCommand)
        return runReference();
    return openWindow(windowScene);
}

} // namespace

int runCommandLine(int argc, char** argv, const std::function<int(const SceneArguments&)>& openWindow) {
    try {
        return parseAndRun(argc, argv, openWindow);
    } catch (const std::bad_alloc&) {
        std::cerr << "brisance: Out of memory. Use larger voxels or a smaller domain.\n";
        return 1;
    } catch (const std::exception& error) {
        std::cerr << "brisance: " << error.what() << '\n';
        return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
    }
}

} // namespace brisance
