#pragma once

#include "core/export/Shot.h"

namespace brisance {

/// What the files cannot say for themselves, as JSON: the frame rate, units and looks. The Blender add-on
/// reads it.
std::string formatShotManifest(const Shot& shot);

} // namespace brisance
