#pragma once

#include "core/scene/Scene.h"
#include "core/support/Files.h"

namespace brisance {

/// Copies the scene, with its meshes and plates, into one folder that can be moved, and returns the new scene
/// file. `sceneFile` only names it, and may be empty. It overwrites nothing: it throws InputError if the
/// folder has another scene of that name, or a file that the scene needs is missing.
Path collectScene(const Scene& scene, const Path& sceneFile, const Path& folder);

} // namespace brisance
