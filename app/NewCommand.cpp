#include "app/Commands.h"

#include "core/scene/SceneFile.h"
#include "core/scene/Validation.h"
#include "core/stage/Resize.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "ui/window/Samples.h"

#include <iostream>

namespace brisance {
namespace {

Scene presetNamed(const std::string& name) {
    std::vector<std::string> names;
    for (const Sample& preset : presets()) {
        names.push_back(Path(preset.file.toStdString()).stem().string());
        if (equalsIgnoringCase(names.back(), name))
            return preset.load();
    }
    throw InputError("--preset " + inQuotes(name) + " is not a preset; did you mean " +
                     inQuotes(nearestName(name, names)) + "? They are " + joined(names, ", ") + ".");
}

} // namespace

int runNew(const NewArguments& arguments) {
    Scene scene = presetNamed(arguments.preset);
    ModelLibrary library;
    try {
        if (!arguments.size.empty())
            scene = resized(prepareStage(scene, library), parseQuantity(arguments.size, Dimension::Length));
    } catch (const InputError& error) {
        throw InputError("--size " + inQuotes(arguments.size) + ": " + error.what() + ".");
    }
    if (arguments.out.empty())
        throw InputError("--out must name a file.");
    const Path file = std::filesystem::absolute(arguments.out).lexically_normal();
    scene = parseScene(formatScene(scene), file.parent_path(), arguments.overrides);
    if (std::error_code unreadable; std::filesystem::exists(file, unreadable) && !arguments.force)
        throw InputError(inQuotes(arguments.out) +
                         " exists already. Choose another name, or add --force to replace it.");
    createFolder(file.parent_path());
    saveScene(scene, file);
    std::cerr << "Wrote " << inQuotes(arguments.out) << ": " << scene.time.frames << " frames over "
              << formatQuantity(scene.time.duration, Dimension::Time, 3) << ".\n";
    return 0;
}

} // namespace brisance
