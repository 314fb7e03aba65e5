#pragma once

#include "core/cache/Frame.h"
#include "core/export/Export.h"

namespace brisance {

/// Writes the sparse grids density, temperature, flame, vel and overpressure. Every file has all five, empty
/// or not, since Unreal wants the same grids in every frame. With the scene's detail, the first three are
/// finer.
void writeVdb(const Frame& frame, const Scene& scene, const ExportPreset& preset, const Path& file);

} // namespace brisance
