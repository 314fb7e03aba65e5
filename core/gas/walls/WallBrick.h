#pragma once // Internal: see app/api.

#include "core/gas/walls/Footprint.h"

namespace brisance {

/// A voxel of gas that a wall borders. It owns the gas from its centre out to the wall, so along an axis it
/// is about 0.5 to 1.5 voxels long. A voxel whose centre is covered, and so is less than half open, holds no
/// gas: its neighbours own what is left. That is the paper's partial volume and its threshold, with no
/// slivers.
struct CutCell {
    static constexpr int kOpen = -1;
    /// With no wall behind it to stabilise it, a voxel is unstable if it is shorter than this along the flow.
    static constexpr float kLeastFill = 0.85F;

    int cell = 0;
    /// What closes each side.
    std::array<int, 6> owner{kOpen, kOpen, kOpen, kOpen, kOpen, kOpen};
    std::array<float, 3> length{1, 1, 1};
    /// The paper's internal partial volume: what the gas fills now. Moving walls change it smoothly.
    float volume = 1;
    /// How much of that volume the last voxelisation did not find. It is compressed away over the next steps.
    float excess = 0;
    /// How much was added to keep a newly opened voxel stable. Its gas expands to fill that over the next
    /// steps.
    float owed = 0;
    /// A piston's speed, m/s. Both change no faster than that piston would change them.
    float pace = 0;
    std::array<WallPlane, 6> planes{}; ///< Of the walls that close its sides.

    bool isClosed(int side) const { return owner[side] != kOpen; }
    float voxelisedVolume() const { return length[0] * length[1] * length[2]; }
    /// A wall that has closed in since it was voxelised narrows the way along it. That is rounded down to
    /// steps, since each change draws the kernels' rows again.
    float section(int axis) const {
        constexpr float steps = 16;
        const float voxelised = length[(axis + 1) % 3] * length[(axis + 2) % 3];
        if (volume >= kLeastFill * voxelised || isClosed(2 * axis) || isClosed(2 * axis + 1))
            return voxelised;
        return std::max(1.0F, std::floor(steps * volume / (kLeastFill * voxelised))) / steps * voxelised;
    }
};

/// What a kernel needs to know of sixteen voxels to step them along one axis. Sizes are in voxels.
struct alignas(64) WallRow {
    float volume[kLanes]; ///< When the sweep along this axis starts.
    float section[kLanes];
    float aperture[2][kLanes]; ///< Of the low and the high face; 0 where a wall closes it.
    float speed[2][kLanes];    ///< Of that wall, along the axis.
};

/// A voxel's row and lane for a sweep. The sweep along X runs transposed, with its lanes along Y.
inline CellAddress sweepPlace(int axis, int cell) {
    const Vec3i at = BrickLayout::offsetOf(cell);
    return {0, axis == 0 ? (at.z() * kLanes + at.x()) * kLanes + at.y() : cell};
}

/// The walls within one brick.
class WallBrick {
public:
    struct Source {
        int owner;
        const BrickFootprint* footprint;
    };

    explicit WallBrick(const std::vector<Source>& sources);

    bool isSolid(int cell) const { return _solid[cell]; }
    const std::bitset<kBrickCells>& solid() const { return _solid; }
    std::vector<CutCell>& cuts() { return _cuts; }
    const std::vector<CutCell>& cuts() const { return _cuts; }
    /// Null for a plain or a solid voxel.
    const CutCell* cut(int cell) const { return _cutAt[cell] == 0 ? nullptr : &_cuts[_cutAt[cell] - 1]; }
    CutCell& addCut(int cell);

    /// Null where all sixteen voxels are plain.
    const WallRow* row(int axis, int index) const {
        return _rowAt[axis][index] == 0 ? nullptr : &_rows[_rowAt[axis][index] - 1];
    }
    WallRow& addRow(int axis, int index);
    void clearRows();

private:
    std::bitset<kBrickCells> _solid;
    std::vector<CutCell> _cuts;
    std::vector<WallRow> _rows;
    // Both count from 1, and 0 is none.
    std::array<std::uint16_t, kBrickCells> _cutAt{};
    std::array<std::array<std::uint16_t, kBrickRows>, 3> _rowAt{};
};

} // namespace brisance
