#pragma once // Internal: see app/api.

#include "render/export/Format.h"

namespace brisance {

FormatDefinition vdbFormat();

inline std::string volumeFile(int frame) {
    return numberedName("volume", frame, "vdb");
}

/// Writes the chosen grids, sparse. A file has them all, empty or not, since Unreal wants the same grids in
/// every frame. With the scene's detail, density, temperature and flame are finer than the bake. Those, and
/// the dust, are sealed at the barriers for a reader that interpolates trilinearly.
void writeVdb(std::ostream& out, const Frame& frame, const Scene& scene, const ExportSettings& settings,
              const Barriers& barriers = {});

/// The grids of each file, in its order: those chosen, and `dust` if the volumes hold any of their own.
std::vector<std::string> gridNamesOf(const Scene& scene, const ExportSettings& settings);
/// What a temperature of 1 in the files stands for.
double kelvinPerUnit(const ExportSettings& settings);
/// Around all the voxels that the frame's file could hold.
Box volumeBoundsOf(const Frame& frame, const Scene& scene);

/// How many times finer than the bake density, temperature and flame are.
inline int smokeUpresFactor(const Scene& scene) {
    if (scene.refine.factor > 1)
        return scene.refine.factor;
    return scene.turbulence.detail > 0 ? scene.turbulence.resolution : 1;
}

} // namespace brisance
