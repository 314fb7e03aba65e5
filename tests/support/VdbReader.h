#pragma once

#include "core/support/Files.h"
#include "core/support/Math.h"

#include <map>

namespace brisance {

/// A grid of a VDB file as OpenVDB itself reads it back.
struct VdbGrid {
    struct Voxel {
        Vec3 position; ///< Of its centre, in the file's world.
        Vec3 value;    ///< A scalar is in x.
    };
    std::vector<Voxel> voxels; ///< The active ones.
    double voxelSize = 0;
    bool isFog = false;
    std::string creator;
    bool isHalf = false;

    /// Of a scalar over the volume.
    double integral() const;
    Vec3 centroid() const;
    double largest() const;
};

std::map<std::string, VdbGrid> readVdb(const Path& file);

/// Holds the files' grids in memory, and returns a function with which OpenVDB alone writes the one of an
/// index again.
std::function<void(std::size_t, const Path&)> vdbRewriter(const std::vector<Path>& files);

} // namespace brisance
