#pragma once // Internal: see app/api.

#include "core/refine/Guide.h"
#include "core/stage/Stage.h"
#include "core/volume/SurfaceVoxels.h"

namespace brisance {

/// The fine voxels that any surface touches. Every such voxel counts, so a wall of any thinness has no gaps,
/// even diagonal ones, and the eight voxels around a point in the open are all on its side of it.
class FineWalls {
public:
    using Mask = std::bitset<BrickSet::kVoxels>;

    /// Refers to the stage, which must outlive it.
    explicit FineWalls(const Stage& stage);

    /// Marks all that the objects pass through between two times, which lie between two frames, within a
    /// range of bricks. So a wall that moves more than a voxel in a step cannot jump over smoke.
    void place(const Guide& before, const Guide& after, double start, double end, const CellRange& bricks);

    /// Null if the brick has none.
    const Mask* brick(const Vec3i& at) const {
        const int index = _set.find(at);
        return index == BrickSet::kAbsent ? nullptr : &_masks[index];
    }
    bool anyIn(const CellRange& voxels) const;
    bool isSolid(const Vec3i& voxel) const {
        const Mask* mask = brick(BrickSet::brickOf(voxel));
        return mask != nullptr && (*mask)[BrickSet::placeOf(voxel)];
    }
    /// How far one gets along the line before a wall: `to` itself if nothing is in the way.
    Vec3f stopShort(const Vec3f& from, const Vec3f& to) const;

    using Entry = MarkedBrick;
    using Marks = SurfaceVoxels;

private:
    void markMoving(Marks& marks, const Guide& before, const Guide& after, double start, double end,
                    const CellRange& bricks) const;

    const Stage& _stage;
    Transform _fineFromWorld;
    Marks _fixed;
    CellRange _fixedWithin;
    BrickSet _set;
    std::vector<Mask> _masks;
};

} // namespace brisance
