#pragma once // Internal: see app/api.

#include "core/gas/walls/WallBrick.h"

#include <functional>
#include <memory>
#include <set>

namespace brisance {

/// All solids as the solver sees them. Only bricks that a solid touches take memory, and only those in which
/// one has moved are built again.
class Walls {
public:
    /// The bricks that an update replaced, as they were; null where there had been no wall.
    using Replaced = std::map<int, std::unique_ptr<WallBrick>>;

    explicit Walls(const BrickLayout& layout) : _layout(layout), _bricks(layout.brickCount()) {}

    /// Takes effect at the next update.
    void place(int owner, Footprint footprint);
    /// Builds the bricks that placing has changed. `settle` runs when their voxels are known, and may set
    /// volumes before the kernels' rows are drawn up.
    void update(const std::function<void(const Replaced&)>& settle = {});
    /// Draws the rows again where the volumes of those bricks have changed a voxel's section.
    void followSections(const std::vector<int>& bricks);

    const BrickLayout& layout() const { return _layout; }
    const Footprint& footprint(int owner) const { return _footprints.at(owner); }
    /// Null where there is no wall.
    const WallBrick* brick(int index) const { return _bricks[index].get(); }
    WallBrick* brick(int index) { return _bricks[index].get(); }

    bool isSolid(const Vec3i& cell) const;
    const CutCell* cut(const Vec3i& cell) const;
    /// Only from `settle`.
    CutCell& addCut(const Vec3i& cell);
    /// Of the gas that the voxel owns, in voxels.
    double volume(const Vec3i& cell) const;
    /// Whether gas can pass from the voxel to its neighbour across the side.
    bool isOpen(const Vec3i& cell, int side) const;

private:
    /// Those that the cut voxels of a brick reach, as it is or as it was.
    void markNeighbours(int index, const WallBrick* walls);
    void drawStaleRows();
    void drawRows(int index);
    float aperture(const Vec3i& cell, int side) const;

    BrickLayout _layout;
    std::vector<std::unique_ptr<WallBrick>> _bricks;
    std::map<int, Footprint> _footprints;
    std::map<int, std::set<int>> _ownersInBrick;
    std::set<int> _changed;
    std::set<int> _staleRows;
};

} // namespace brisance
