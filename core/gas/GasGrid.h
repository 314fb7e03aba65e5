#pragma once // Internal: see app/api.

#include "core/gas/Atmosphere.h"
#include "core/support/HugePages.h"
#include "core/support/Released.h"

namespace brisance {

/// The gas, as sparse bricks. A brick that is not active takes no memory and reads as still air.
class GasGrid {
public:
    GasGrid(const VoxelGrid& grid, const Air& air, const Boundaries& boundaries, bool burns = false);
    GasGrid(const GasGrid& other);
    GasGrid(GasGrid&&) = default;
    /// Reuses this grid's memory.
    GasGrid& operator=(const GasGrid& other);
    GasGrid& operator=(GasGrid&&) = default;
    ~GasGrid() = default;

    const BrickLayout& layout() const { return _layout; }
    const Atmosphere& atmosphere() const { return _atmosphere; }
    const Boundaries& boundaries() const { return _boundaries; }
    /// Of the air beyond the free sides.
    const Vec3& wind() const { return _wind; }
    bool burns() const { return _burns; }

    /// Null if not active.
    Brick* brick(int index) { return _bricks[index]; }
    const Brick* brick(int index) const { return _bricks[index]; }
    /// Null too if the gas does not burn.
    FireBrick* fire(int index) { return fireBeside(_bricks[index]); }
    const FireBrick* fire(int index) const { return fireBeside(_bricks[index]); }
    /// Ascending.
    std::vector<int> activeBricks() const;
    std::size_t activeBrickCount() const { return _order.size(); }
    std::int64_t activeCells() const { return _activeCells; }

    /// Fills those that are new with still air.
    void activate(const std::vector<int>& indices);
    /// Activates the bricks of the voxels from `first` to `last`.
    void activate(const Vec3i& first, const Vec3i& last);
    /// Makes all other voxels still air, and leaves just the bricks of these active.
    void keepOnly(const CellRange& cells);
    /// Activates every brick, and sets all the air moving with the wind.
    void startWind();
    /// Takes another wind, viscosity and conductivity, and leaves the gas as it is. The rest must be the
    /// same.
    void setAir(const Air& air);
    /// Activates every brick, and adds that velocity to all the gas.
    void accelerate(const Vec3& change);

    Conserved at(const Vec3i& cell) const;
    /// Activates the voxel's brick if need be.
    void set(const Vec3i& cell, const Conserved& gas);

    /// The outward speed of the air beyond a free side, at a voxel of that side: see FreeSides.h. The next
    /// fifteen numbers are for the following lanes of a sweep toward that side.
    float* boundaryVelocity(int side, const Vec3i& cell) {
        return &_boundaryVelocities[boundaryIndex(side, cell)];
    }
    const float* boundaryVelocity(int side, const Vec3i& cell) const {
        return &_boundaryVelocities[boundaryIndex(side, cell)];
    }
    std::vector<float>& boundaryVelocities() { return _boundaryVelocities; }
    const std::vector<float>& boundaryVelocities() const { return _boundaryVelocities; }

    BRISANCE_RELEASED float* yielding(int side, const Vec3i& cell) { return boundaryVelocity(side, cell); }
    BRISANCE_RELEASED const float* yielding(int side, const Vec3i& cell) const {
        return boundaryVelocity(side, cell);
    }
    BRISANCE_RELEASED std::vector<float>& allYielding() { return _boundaryVelocities; }
    BRISANCE_RELEASED const std::vector<float>& allYielding() const { return _boundaryVelocities; }

private:
    FireBrick* fireBeside(Brick* brick) const {
        return _burns && brick != nullptr ? static_cast<FireBrick*>(static_cast<void*>(brick + 1)) : nullptr;
    }
    void allocate(int index);
    std::size_t boundaryIndex(int side, const Vec3i& cell) const {
        const int lane = side < 2 ? 1 : 0;
        return _sideStarts[side] + std::size_t(cell[side < 4 ? 2 : 1]) * _layout.bricks[lane] * kLanes +
               cell[lane];
    }

    BrickLayout _layout;
    Atmosphere _atmosphere;
    Boundaries _boundaries;
    Vec3 _wind{0, 0, 0};
    bool _burns = false;
    std::vector<Brick*> _bricks;
    std::vector<int> _order; ///< The active bricks, as they lie in the slabs.
    std::vector<HugeVector<std::byte>> _slabs;
    std::int64_t _activeCells = 0;
    std::vector<float> _boundaryVelocities;
    std::array<std::size_t, 6> _sideStarts{};
};

} // namespace brisance
