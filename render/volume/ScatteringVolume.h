#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"
#include "render/volume/Gathered.h"
#include "render/volume/Lumps.h"
#include "render/volume/March.h"
#include "render/volume/VolumeLighting.h"

namespace brisance {

/// A lit volume laid out for rays. Fire's colour is looked up after its temperature is interpolated, so its
/// edges are finer than the voxels.
class ScatteringVolume {
public:
    using Channels = Eigen::Array<float, MarchChannels::kCount, 1>;
    using ChannelBrick = std::array<Channels, BrickSet::kVoxels>;

    ScatteringVolume(const OpticalVolume& volume, VolumeLook look, const VolumeLights& lights,
                     const VolumeLighting& lighting, RenderQuality quality, const Lumps& lumps);
    /// It holds pointers to its own parts.
    ScatteringVolume(const ScatteringVolume&) = delete;
    ScatteringVolume& operator=(const ScatteringVolume&) = delete;

    /// Along `reach` metres of a ray that has come `travelled` already. `random` is from 0 to 1.
    void gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach, float travelled,
                float random, Channels* channels = nullptr) const;

    /// Gives the voxels further values, which `gather` adds to its `channels` by the share of light that each
    /// stops. `fill` writes those of one of the volume's bricks, and is called from several threads.
    void setChannels(const OpticalVolume& volume, const std::function<void(int index, ChannelBrick&)>& fill);
    /// Around all that a ray may meet.
    const Box& bounds() const { return _bounds; }

    /// For each brick's place, the chessboard distance to the nearest that holds anything.
    const Field3<std::uint8_t>& clearance() const { return _clearance; }

private:
    void placeBricks(const OpticalVolume& volume);
    void fillVoxels(const OpticalVolume& volume, const VolumeLighting& lighting, int index);
    void fillCells(const OpticalVolume& volume, const VolumeLighting& lighting);

    void addLumps(const Lumps& lumps);

    VolumeLook _look;
    Vec3f _toSun;
    Radiance _sunlight;
    float _step;
    float _voxel;
    BrickSet _set; ///< The volume's bricks that hold any smoke, and those that it spills into.
    HugeVector<MarchBrick> _bricks;
    HugeVector<MarchChannels> _channels;
    Field3<std::uint8_t> _clearance;
    Field3<std::int32_t> _table;
    Box _bounds;
    MarchVolume _march{};
};

/// Henyey and Greenstein's phase function, for the cosine of the angle that light turns through.
inline float henyeyGreenstein(float anisotropy, float cosine) {
    const float base = 1 + square(anisotropy) - 2 * anisotropy * cosine;
    return (1 - square(anisotropy)) / (float(4 * kPi) * base * std::sqrt(base));
}

} // namespace brisance
