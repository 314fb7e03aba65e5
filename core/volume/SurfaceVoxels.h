#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"
#include "core/volume/BrickSet.h"

#include <bitset>
#include <unordered_map>

namespace brisance {

struct MarkedBrick {
    Vec3i brick;
    std::bitset<BrickSet::kVoxels> mask;
};

/// The voxels that surfaces touch, by the spatialHashKey of their bricks. Voxel i reaches from i to i + 1.
using SurfaceVoxels = std::unordered_map<std::int64_t, MarkedBrick>;

/// Marks all that the mesh passes through on its way from one place to another, within a range of bricks.
void markMesh(SurfaceVoxels& marks, const TriangleMesh& mesh, const Transform& from, const Transform& to,
              const CellRange& bricks);

} // namespace brisance
