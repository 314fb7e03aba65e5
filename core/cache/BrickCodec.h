#pragma once

#include "core/flow/Atmosphere.h"
#include "core/flow/walls/WallBrick.h"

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

    bool isSolid(int cell) const { return productShare[cell] < 0; }
    GasState at(int cell) const {
        return {density[cell], Vec3(velocity[0][cell], velocity[1][cell], velocity[2][cell]), pressure[cell],
                std::max(0.0F, productShare[cell]) * density[cell]};
    }
};

/// A brick ready to be compressed: for each field, the low bytes of its numbers and then the high ones.
using PackedBrick = std::array<std::uint8_t, std::size_t(kFieldCount) * 2 * kBrickCells>;

/// Either pointer may be null, for still air or no walls. `firstZ` is the brick's lowest level.
void packBrick(const Brick* gas, const WallBrick* walls, const Atmosphere& air, int firstZ,
               PackedBrick& packed);

inline constexpr int kCompressionLevel = -5;
std::string compressBrick(const PackedBrick& packed, int level = kCompressionLevel);

/// No bytes at all stand for still air. Throws Error.
void decodeBrick(std::string_view bytes, const Atmosphere& air, int firstZ, FrameBrick& brick);

} // namespace brisance
