#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "core/support/Files.h"
#include <stop_token>

namespace brisance {

/// Copies the scene, with its meshes and plates, into one folder that can be moved, and returns the new scene
/// file. `sceneFile` only names it, and may be empty. It overwrites nothing: it throws InputError if the
/// folder has another scene of that name, or a file that the scene needs is missing. If it is stopped, it
/// throws Error and writes no scene.
Path collectScene(const Scene& scene, const Path& sceneFile, const Path& folder,
                  const std::stop_token& stop = {});

/// Copies only the meshes, and returns the scene with its paths leading to the copies.
Scene collectMeshes(Scene scene, const Path& folder, const std::stop_token& stop);

} // namespace brisance
