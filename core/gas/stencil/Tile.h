#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"
#include "core/support/Released.h"

#include <optional>

namespace brisance {

/// One brick and a halo of its surroundings as flat arrays, for the schemes that look along all three axes at
/// once. A neighbour is a fixed distance away in every array, so kernels are plain loops over whole planes.
struct Tile {
    static constexpr int kHalo = 3;
    static constexpr int kSide = kLanes + 2 * kHalo;
    static constexpr int kPlane = kSide * kSide;
    static constexpr std::array<int, 3> kStride{1, kSide, kPlane};
    /// The slack lets vectors run past the first and the last plane.
    static constexpr int kSlack = 64;
    using Array = std::array<float, kPlane*(kBrickDepth + 2 * kHalo) + 2 * kSlack>;

    /// Of a voxel counted from the brick's first.
    static constexpr int at(int x, int y, int z) {
        return kSlack + (z + kHalo) * kPlane + (y + kHalo) * kSide + x + kHalo;
    }
    static int at(const Vec3i& cell) { return at(cell.x(), cell.y(), cell.z()); }

    /// Copies the brick and its surroundings in. Hard sides of the domain become closed faces.
    void gather(const GasGrid& source, const Walls& walls, int brick);

    const Atmosphere* atmosphere = nullptr;
    Vec3i first{0, 0, 0};
    Vec3i extent{0, 0, 0};
    float voxel = 1;
    Array gas[kFieldCount];
    /// Where the brick's fire goes, or null if the gas does not burn. It starts as a copy.
    FireBrick* fireTarget = nullptr;
    Array fire[kFireFieldCount];

    /// As in WallRow. Without walls these are not filled, and every voxel is plain.
    bool hasWalls = false;
    Array volume;
    Array section[3];
    Array aperture[3][2];
    Array speed[3][2];

    // The kernels' own.
    Array velocity[3];
    union {
        Array internalEnergy; ///< Of a cubic metre: ρN.
        BRISANCE_RELEASED Array heat;
    };
    Array overpressure;
    Array viscousImpulse[3];
    Array diffusedEnergy;
    Array tentative[3];
    Array mean[3];
    union {
        Array tentativeInternalEnergy;
        BRISANCE_RELEASED Array tentativeHeat;
    };
};

/// Runs a kernel over every active brick, from one grid into a second, and swaps the two.
class TilePass {
public:
    /// The kernel writes the brick's voxels that lie within the grid, and returns a value of which the
    /// largest is kept.
    using Kernel = std::function<float(Tile&, Brick&)>;

    TilePass();
    TilePass(const TilePass&) = delete;
    TilePass& operator=(const TilePass&) = delete;
    ~TilePass();

    float run(GasGrid& gas, const Walls& walls, const Kernel& kernel);

private:
    struct Memory;
    std::unique_ptr<Memory> _memory;
};

} // namespace brisance
