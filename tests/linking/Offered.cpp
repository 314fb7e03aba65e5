// A program that uses only what app/api offers. It takes SCENE from its bake to its files, in FOLDER.
#include "app/api/Brisance.h"

#include <iostream>

int main(int count, char** arguments) try {
    using namespace brisance::api;
    if (count != 3)
        return 2;
    const std::filesystem::path folder = arguments[2];
    std::filesystem::remove_all(folder);

    const Scene scene =
        loadScene(arguments[1], {"objects.1.cells=40", "render.width=32", "render.height=18"});
    ModelLibrary models;
    const Stage stage = prepareStage(scene, models);

    BakeOptions baking;
    baking.cache = folder / "cache";
    const BakeResult baked = bake(stage, baking);

    ExportOptions exporting;
    exporting.cache = baking.cache;
    exporting.out = folder / "export";
    exporting.settings.preset = exportPreset("blender");
    exporting.settings.formats = parseFormats("vdb,gltf");

    RenderOptions rendering;
    rendering.cache = baking.cache;
    rendering.out = folder / "render";

    const int frames = scene.time.frames;
    return baked.finished && exportShot(stage, exporting) == frames && renderShot(stage, rendering) == frames
               ? 0
               : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
