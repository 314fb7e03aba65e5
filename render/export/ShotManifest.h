#pragma once // Internal: see app/api.

#include "render/export/Shot.h"

namespace brisance {

inline constexpr const char* kManifestFile = "brisance-shot.json";

/// What the files cannot say for themselves, as JSON: the frame rate, units and looks. The Blender add-on
/// reads it.
std::string formatShotManifest(const Shot& shot);

} // namespace brisance
