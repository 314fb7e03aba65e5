#pragma once

#include "core/flow/GasGrid.h"
#include "core/flow/slow/Lattice.h"
#include "core/flow/walls/Walls.h"

namespace brisance {

/// The gas as the slow scheme works on it: dense, and in the terms that it carries. It is read from the
/// bricks and written back at every step, so that nothing else need know of it. Ghosts hold the air beyond
/// the sides.
struct SlowGas {
    static constexpr int kMostCarried = 4 + kFireFieldCount;

    explicit SlowGas(const GasGrid& gas);

    /// `pressure` must hold the last step's, and `lambda` is Δt / h. Returns whether any wall is moving.
    bool read(const GasGrid& gas, const Walls& walls, float lambda);
    void write(GasGrid& gas) const;

    Lattice lattice;
    const Atmosphere atmosphere;
    float voxel;
    int carriedCount;
    FieldPool pool;

    float* density;
    /// For a kilogram: the velocity, and then the shares of the products and of the fire's fields.
    std::array<float*, kMostCarried> carried{};
    /// Over the still air's.
    float* pressure = nullptr;
    /// Of the voxel's gas when the step ends, in voxels. It is 0 in a solid or a ghost.
    float* volume;
    /// Of the face below. Negative at a free side, across which no slope is taken.
    std::array<float*, 3> aperture;
    /// By how many voxels the gas would swell to come to `pressure`, beyond the room that its walls give it.
    float* swelling;
    /// The voxels of gas that pass up through the face below in the step.
    std::array<float*, 3> flux;

private:
    void readWalls(const GasGrid& gas, const WallBrick* walls, int brick);
    bool followWalls(const WallBrick& walls, const Vec3i& first, float lambda);

    std::vector<std::uint8_t> _hadWalls; ///< By brick.
};

} // namespace brisance
