#include "app/CommandLine.h"
#include "core/scene/SceneFile.h"
#include "core/support/Error.h"
#include "core/support/OutOfMemory.h"
#include "ui/window/Application.h"

#include <atomic>
#include <unistd.h>

namespace {

/// Safe in a signal's handler.
[[noreturn]] void exitSaying(const char* message) {
    // Several threads may fail at once, and only the first speaks.
    for (static std::atomic_flag isSaid; isSaid.test_and_set();)
        ::pause();
    for (const std::string_view text : {"\nbrisance: ", message, "\n"})
        if (::write(STDERR_FILENO, text.data(), text.size()) < 0)
            break;
    ::_exit(1);
}

void watchForDeathFromMemory() {
    brisance::reportDeathFromMemory(exitSaying);
}

/// The loader calls this before it starts any library. OpenVDB's logger makes threads ahead of main().
[[gnu::used, gnu::section(".preinit_array")]] void (*beforeLibraries)() = watchForDeathFromMemory;

} // namespace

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
