#pragma once

#include "render/export/Format.h"

namespace brisance {

FormatDefinition vdbFormat();

inline std::string volumeFile(int frame) {
    return numberedName("volume", frame, "vdb");
}

/// Writes the chosen grids, sparse. A file has them all, empty or not, since Unreal wants the same grids in
/// every frame. With the scene's detail, density, temperature and flame are finer than the bake.
void writeVdb(std::ostream& out, const Frame& frame, const Scene& scene, const ExportSettings& settings);

/// How many times finer than the bake those three grids are.
inline int smokeUpresFactor(const Scene& scene) {
    if (scene.refine.factor > 1)
        return scene.refine.factor;
    return scene.turbulence.detail > 0 ? scene.turbulence.resolution : 1;
}
/// Release 0.1's name.
inline int smokeFineness(const Scene& scene) {
    return smokeUpresFactor(scene);
}

} // namespace brisance
