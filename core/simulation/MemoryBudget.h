#pragma once

#include "core/scene/Scene.h"

namespace brisance {

/// What a bake holds when that many voxels are disturbed: the gas, its copy to fall back on, and a frame on
/// its way to the disk.
double bakeMemory(double cells, const Scene& scene);

bool fitsInMemory(double bytes);

/// Throws InputError, with a voxel size that would fit, if this machine has less than that.
void requireMemory(std::int64_t cells, const Scene& scene);
/// The same before the first step, for the air that the blast will have reached by the last.
void requireMemoryForShot(const Scene& scene);

} // namespace brisance
