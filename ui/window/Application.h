#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "core/support/Files.h"

#include <optional>

namespace brisance {

/// A scene to open on: as its file has it, and with any --set values, which become an edit that can be
/// undone.
struct OpenedScene {
    Path file;
    Scene saved;
    Scene wanted;
};

/// Opens the window and returns when it is closed. Throws Error if there is no display or no OpenGL 3.2.
int runWindow(char* program, const std::optional<OpenedScene>& opened, const std::string& version);

} // namespace brisance
