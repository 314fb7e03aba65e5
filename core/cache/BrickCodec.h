#pragma once // Internal: see app/api.

#include "core/gas/Atmosphere.h"
#include "core/gas/walls/WallBrick.h"
#include "core/scene/Physics.h"

#include <string>

// How a frame stores a brick: six 16-bit numbers a voxel, good to 0.1%, compressed on their own so that a
// section need unpack only the bricks it cuts. docs/cache.md has the format and the measurements behind it.
namespace brisance {

/// A brick read back. Voxels are in CellAddress order.
struct FrameBrick {
    using Values = std::array<float, kBrickCells>;
    Values density;
    Values pressure;
    Values velocity[3];
    Values productShare; ///< Of the density; negative in a solid.
    Values smoke;        ///< From burning, kg/m³.
    Values flame;        ///< The heat being released, MW/m³.

    bool isSolid(int cell) const { return productShare[cell] < 0; }
    /// What is seen, in kg/m³: the detonation products and the smoke.
    float visible(int cell) const { return std::max(0.0F, productShare[cell]) * density[cell] + smoke[cell]; }
    float temperature(int cell) const { return pressure[cell] / (kGasConstant * density[cell]); }
    GasState at(int cell) const {
        return {density[cell],
                Vec3(velocity[0][cell], velocity[1][cell], velocity[2][cell]),
                pressure[cell],
                std::max(0.0F, productShare[cell]) * density[cell],
                {0, smoke[cell], 0}};
    }
};

/// A brick ready to be compressed: for each field, the low bytes of its numbers and then the high ones.
using PackedBrick = std::array<std::uint8_t, std::size_t(kFieldCount) * 2 * kBrickCells>;

/// Once the shocks have gone, faint ripples are seen in no picture, and are most of a frame's bytes. Smoothed
/// rounds them away, and is read as Full is.
enum class Precision { Full, Smoothed };

/// Either pointer may be null, for still air or no walls. `firstZ` is the brick's lowest level.
void packBrick(const Brick* gas, const WallBrick* walls, const Atmosphere& air, int firstZ,
               PackedBrick& packed, Precision precision = Precision::Full);

inline constexpr int kCompressionLevel = -5;
/// Smoothed numbers gain only from entropy coding, which the negative levels leave out.
constexpr int compressionLevelFor(Precision precision) {
    return precision == Precision::Full ? kCompressionLevel : 1;
}
std::string compressBrick(const PackedBrick& packed, int level = kCompressionLevel);

/// No bytes at all stand for still air. Throws Error.
void decodeBrick(std::string_view bytes, const Atmosphere& air, int firstZ, FrameBrick& brick);

/// A brick's smoke and flame, in the same code. No bytes at all if it has neither.
std::string encodeFire(const Brick& gas, const FireBrick& fire, const Burning& burning,
                       Precision precision = Precision::Full);
void decodeFire(std::string_view bytes, FrameBrick& brick);

} // namespace brisance
