#include "app/CommandLine.h"
#include "core/scene/SceneFile.h"
#include "core/support/Error.h"
#include "ui/window/Application.h"

int main(int argc, char** argv) {
    using namespace brisance;
    return runCommandLine(argc, argv, [&](const SceneArguments& scene) {
        std::optional<OpenedScene> opened;
        if (!scene.file.empty())
            opened = {std::filesystem::absolute(scene.file), loadScene(scene.file),
                      loadScene(scene.file, scene.overrides)};
        else if (!scene.overrides.empty())
            throw InputError("--set needs a scene to change.");
        return runWindow(argv[0], opened, BRISANCE_VERSION);
    });
}
