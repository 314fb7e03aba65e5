#pragma once // Internal: see app/api.

#include "core/geometry/BrickLayout.h"
#include "core/geometry/Surface.h"

#include <bitset>
#include <map>

namespace brisance {

/// Where a surface crosses the line from a voxel's centre to its neighbour's, and how it lies there. Moving
/// walls need it only roughly, so it is kept in bytes.
class WallPlane {
public:
    WallPlane() = default;
    WallPlane(const Vec3& normal, double distance);

    Vec3 normal() const;
    double distance() const { return _distance / kScale; } ///< From the voxel's centre, in voxels.

private:
    static constexpr double kScale = 127;

    Eigen::Matrix<std::int8_t, 3, 1> _normal{0, 0, 0};
    std::int8_t _distance = 0;
};

/// A surface crosses the line from a voxel's centre to its neighbour's, and so closes the face between them.
/// That is what lets a wall of any thinness and angle hold.
struct WallHit {
    std::uint16_t cell;
    std::uint8_t side;
    float distance; ///< From the centre, in voxels.
    float facing;   ///< The square of the surface normal's part along the line.
    WallPlane plane{};
};

/// In ascending order, skipping empty words at once.
template <class Visit>
void forEachSetBit(const std::bitset<kBrickCells>& bits, Visit visit) {
    for (std::size_t bit = bits._Find_first(); bit < bits.size(); bit = bits._Find_next(bit))
        visit(int(bit));
}

struct BrickFootprint {
    std::bitset<kBrickCells> inside; ///< Voxels whose centre is inside.
    std::vector<WallHit> hits;
};

/// One object as the solver sees it, by brick.
using Footprint = std::map<int, BrickFootprint>;

/// Its cost follows the object's triangles and voxels, not the size of the grid.
Footprint makeFootprint(const Surface& surface, const Transform& worldFromSurface, const BrickLayout& layout);

/// The point of a voxel that decides its side of a wall: slightly off its centre, so that a surface modelled
/// through the centres is on the same side of them along all three axes.
Vec3 decidingPoint(const VoxelGrid& grid, const Vec3i& cell);

} // namespace brisance
