#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"
#include "core/scene/Scene.h"

namespace brisance {

/// The bytes that this process may use: the machine's, or less under a container or a farm's scheduler.
double installedMemory();

/// What a bake holds when that many voxels are disturbed: the gas, its copy to fall back on, a frame on its
/// way to the disk, and slow flow's fields if the shot is long enough to come to it.
double bakeMemory(double cells, const Scene& scene);

bool fitsInMemory(double bytes, double installed = installedMemory());

// Memory decides whether a bake runs, and never what it gives. These throw InputError, with a voxel size that
// would fit, if there is too little.

/// For that many disturbed voxels.
void requireMemory(std::int64_t cells, const Scene& scene, double installed = installedMemory());
/// For the whole domain, with slow flow's fields.
void requireMemoryForSlowFlow(const Scene& scene, double installed = installedMemory());
/// For a growing domain that is about to take that box.
void requireMemoryToGrow(const VoxelGrid& region, double time, const Scene& scene, double installed);
/// Before the first step, for all that the shot will need by its last.
void requireMemoryForShot(const Scene& scene, double installed = installedMemory());

} // namespace brisance
