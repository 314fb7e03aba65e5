#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "core/support/Files.h"

namespace brisance {

inline constexpr int kSceneFormat = 1;

/// Reads a scene and then applies `overrides`, each KEY=VALUE as for --set. Mesh paths are taken relative to
/// `folder`. Throws InputError naming the place of the fault.
Scene parseScene(std::string_view text, const Path& folder = {},
                 const std::vector<std::string>& overrides = {});
Scene loadScene(const Path& file, const std::vector<std::string>& overrides = {});

/// The scene's text, with mesh paths relative to `folder`.
std::string formatScene(const Scene& scene, const Path& folder = {});
void saveScene(const Scene& scene, const Path& file);

/// Text that differs exactly when a parameter that affects the bake differs. It leaves out mesh paths, so a
/// shot may be moved, and defaults, so a parameter added later does not make old caches stale.
std::string bakeSignature(const Scene& scene);

/// The same, in the parts that act on the event itself: no names, no probes, and nothing of how it is
/// sampled.
struct EventSignature {
    std::string set;                   ///< All but the charges.
    std::vector<std::string> charges;  ///< One for each.
    std::vector<std::string> forces{}; ///< Without the times at which they end.
};
EventSignature eventSignature(const Scene& scene);

inline constexpr const char* kSceneExtension = ".brisance";

/// `shot.cache` for `shot.brisance` and ".cache". Any other extension is kept, so that `shot.v1` and
/// `shot.v2` share nothing.
Path besideScene(Path file, std::string_view ending);

} // namespace brisance
