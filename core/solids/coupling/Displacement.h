#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

namespace brisance {

/// What displaceGas needs to know of the solids that were just voxelised anew.
struct WallMoves {
    std::function<bool(int owner)> hasMoved;
    /// Whether the owner's surface has passed over the point.
    std::function<bool(int owner, const Vec3& point)> sweptOver;
    /// The owner's speed at the point, m/s.
    std::function<double(int owner, const Vec3& point)> speed;
    /// If set, it is told of each voxel that a wall has uncovered or passed, and so has new gas.
    std::function<void(const Vec3i& cell)> onUncovered = {};
};

/// Solid to fluid, where voxels close and open (the paper's section 4.2). A voxel that a wall has covered
/// merges its gas into the neighbours ahead of the wall. One that it has uncovered splits off from its new
/// neighbours. A voxel that a thin wall has passed does both. Neither changes mass, momentum or energy, nor
/// any pressure at once: what does not fit the new voxels is left as each one's excess, for MovingWalls.
///
/// Call it as Walls::update's `settle`. Returns the bricks that now have an excess.
std::set<int> displaceGas(GasGrid& gas, Walls& walls, const Walls::Replaced& before, const WallMoves& moves);

/// Adiabatic compression by `ratio`: the paper's equation (11).
Conserved compressed(const Conserved& gas, double ratio);

} // namespace brisance
