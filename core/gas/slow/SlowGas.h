#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/slow/Lattice.h"
#include "core/gas/slow/SmokeMask.h"
#include "core/gas/walls/Walls.h"
#include "core/support/Released.h"

namespace brisance {

/// The gas as the slow scheme works on it: dense, and in primitive variables. It is read from the
/// bricks and written back at every step, so that nothing else need know of it. Ghosts hold the air beyond
/// the sides.
struct SlowGas {
    static constexpr int kMostAdvected = 4 + kFireFieldCount;
    BRISANCE_RELEASED static constexpr int kMostCarried = kMostAdvected;

    explicit SlowGas(const GasGrid& gas) : SlowGas(gas, gas.layout().allCells()) {}
    /// Of those voxels alone, which must start on a brick's side along X.
    SlowGas(const GasGrid& gas, const CellRange& cells);

    /// `pressure` must hold the last step's, and `lambda` is Δt / h. Returns whether any wall is moving.
    bool read(const GasGrid& gas, const Walls& walls, float lambda, bool wallsAreFixed = false);
    void write(GasGrid& gas) const;

    CellRange window; ///< The grid's voxels that it holds. Its sides within the domain are free.
    Lattice lattice;
    const Atmosphere atmosphere; ///< By the lattice's levels.
    float voxel;
    union {
        int advectedCount;
        BRISANCE_RELEASED int carriedCount;
    };
    FieldPool pool;

    float* density;
    /// The velocity, and then the mass fractions of the products and of the fire's fields.
    union {
        std::array<float*, kMostAdvected> advected{};
        BRISANCE_RELEASED std::array<float*, kMostAdvected> carried;
    };
    /// The overpressure, Pa.
    float* pressure = nullptr;
    /// Of the voxel's gas when the step ends, in voxels. It is 0 in a solid or a ghost.
    float* volume;
    /// The open share of the face below.
    std::array<float*, 3> aperture;
    /// 1 where that face is open and has the domain's gas on both sides. An open face that is not linked is
    /// on a free side, across which no slope is taken.
    std::array<std::vector<std::uint8_t>, 3> linked;
    /// The volume that must flow out in the step, in voxels: the gas's thermal expansion at `pressure`, less
    /// the volume that its walls add. Transport overwrites it.
    union {
        float* divergenceSource;
        BRISANCE_RELEASED float* swelling;
    };
    /// The voxels of gas that pass up through the face below in the step.
    std::array<float*, 3> flux;
    /// Reading sets it, and transport spreads it.
    SmokeMask smoky;

private:
    void readWalls(const GasGrid& gas, const WallBrick* walls, int brick);
    bool addWallMotion(const WallBrick& walls, const Vec3i& first, float lambda, bool areFixed);

    std::vector<std::uint8_t> _hadWalls; ///< By brick.
    Vec3 _wind{0, 0, 0};                 ///< That of its ghosts.
    bool _wallsAreRead = false;
};

} // namespace brisance
