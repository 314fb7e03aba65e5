#pragma once // Internal: see app/api.

#include "core/particles/debris/DebrisFrame.h"
#include "core/volume/Barriers.h"
#include "core/volume/SparseVolume.h"

namespace brisance {

/// A frame's puffs, sorted into the bricks of a grid.
class PuffVolume {
public:
    /// `origin` is the low corner of voxel (0, 0, 0). Puffs are cut off at `floor`, a height in the world,
    /// and at the barriers.
    PuffVolume(const DebrisFrame& debris, const Vec3& origin, double voxel, double floor,
               const Barriers& barriers = {});

    /// Those that any puff reaches.
    const BrickSet& bricks() const { return _bricks; }
    /// Mixes the puffs into a brick of the grid. Safe from several threads.
    void addTo(VolumeBrick& brick, const Vec3i& at, float airTemperature) const;

private:
    using BrickValues = Eigen::Array<float, BrickSet::kVoxels, 1>;

    void keepSeenFrom(const Vec3& middle, const Vec3i& brick, BrickValues& weight) const;

    Barriers _barriers; ///< From the origin.
    double _voxel;
    /// For each puff, its middle in metres from the origin, if a barrier may cut it.
    std::vector<std::optional<Vec3>> _walledMiddles;
    /// In voxels, with densities for masses.
    std::vector<FramePuff> _puffs;
    BrickSet _bricks;
    std::vector<std::vector<std::uint32_t>> _puffsIn; ///< Each brick.
    float _floor;                                     ///< In voxels.
};

/// A brick of still, clear air.
void clearBrick(VolumeBrick& brick, float airTemperature);

} // namespace brisance
