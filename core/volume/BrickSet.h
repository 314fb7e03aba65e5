#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <vector>

namespace brisance {

/// Which bricks of 8³ voxels an unbounded grid holds, and the place of each in its list.
class BrickSet {
public:
    static constexpr int kSide = 8;
    static constexpr int kVoxels = kSide * kSide * kSide;
    static constexpr int kAbsent = -1;

    BrickSet() = default;
    /// No brick may be listed twice. Memory is 4 bytes for each brick of their bounding box.
    explicit BrickSet(std::vector<Vec3i> bricks);

    int size() const { return int(_bricks.size()); }
    bool empty() const { return _bricks.empty(); }
    /// In bricks: the first voxel of one is kSide times this.
    const Vec3i& operator[](int index) const { return _bricks[index]; }
    const std::vector<Vec3i>& all() const { return _bricks; }
    /// In bricks.
    const CellRange& bounds() const { return _bounds; }

    /// Its place in the list, or kAbsent.
    int find(int x, int y, int z) const {
        const auto i = unsigned(x - _first[0]);
        const auto j = unsigned(y - _first[1]);
        const auto k = unsigned(z - _first[2]);
        return i < _counts[0] && j < _counts[1] && k < _counts[2]
                   ? _table[(std::size_t(k) * _counts[1] + j) * _counts[0] + i]
                   : kAbsent;
    }
    int find(const Vec3i& brick) const { return find(brick.x(), brick.y(), brick.z()); }

    static Vec3i brickOf(const Vec3i& voxel) { return {voxel.x() >> 3, voxel.y() >> 3, voxel.z() >> 3}; }
    /// A voxel's place in its brick: X fastest, then Y, then Z.
    static int placeOf(const Vec3i& voxel) {
        return (voxel.x() & 7) + kSide * ((voxel.y() & 7) + kSide * (voxel.z() & 7));
    }
    static Vec3i offsetOf(int place) { return {place & 7, (place >> 3) & 7, place >> 6}; }

private:
    std::vector<Vec3i> _bricks;
    CellRange _bounds;
    std::array<int, 3> _first{};
    std::array<unsigned, 3> _counts{};
    std::vector<int> _table;
};

} // namespace brisance
