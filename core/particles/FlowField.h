#pragma once

#include "core/flow/GasGrid.h"
#include "core/flow/walls/Walls.h"
#include "core/particles/Particle.h"

namespace brisance {

/// The gas around the particles, copied so that one load fetches all of a voxel. Solids count as empty, so
/// the ratio of two interpolated numbers weighs the gas by its mass and leaves them out.
class FlowField {
public:
    enum class Holds { Momentum, Pressure };

    /// For points within `cells`, or beyond the grid there.
    void fill(const GasGrid& gas, const Walls& walls, const CellRange& cells, Holds what);
    /// Marks the voxels from which a particle might meet a wall within a step.
    void markNearWalls(const Walls& walls);
    void markNearWall(const CellRange& cells);

    struct Sample {
        Quad gas; ///< The density, and then the momentum or the pressure.
        bool nearWall;
    };

    EIGEN_ALWAYS_INLINE Sample at(const Quad& position) const {
        const Quad local = (position - _low).max(Quad::Zero()).min(_last);
        const Eigen::Array4i cell = local.min(_lastBase).cast<int>();
        const Quad t = local - cell.cast<float>();
        const std::ptrdiff_t index = cell[1] + cell[2] * _strideY + cell[3] * _strideZ;
        const Quad* corner = &_cells[index];
        const auto alongX = [&](std::ptrdiff_t offset) __attribute__((always_inline))->Quad {
            return corner[offset] + t[1] * (corner[offset + 1] - corner[offset]);
        };
        const auto alongY = [&](std::ptrdiff_t offset) __attribute__((always_inline))->Quad {
            const Quad near = alongX(offset);
            return near + t[2] * (alongX(offset + _strideY) - near);
        };
        const Quad below = alongY(0);
        return {below + t[3] * (alongY(_strideZ) - below), _nearWall[index] != 0};
    }

    /// The gas's velocity, which dies away toward a hard side over the last half voxel.
    EIGEN_ALWAYS_INLINE Quad velocity(const Quad& position, const Quad& gas) const {
        const Quad room = (position - _floor).min(_ceiling - position);
        return gas * (2 * room).max(Quad::Zero()).min(Quad::Ones()) * (1 / std::max(gas[0], 1e-20F));
    }

    EIGEN_ALWAYS_INLINE Quad keptWithinHardSides(const Quad& position) const {
        return position.max(_floor).min(_ceiling);
    }

private:
    std::ptrdiff_t indexOf(const Vec3i& cell) const {
        return (cell - _range.min())
            .cast<std::ptrdiff_t>()
            .dot(Eigen::Matrix<std::ptrdiff_t, 3, 1>(1, _strideY, _strideZ));
    }
    void clearSolids(const Walls& walls);

    CellRange _range;
    std::ptrdiff_t _strideY = 0;
    std::ptrdiff_t _strideZ = 0;
    Quad _low = Quad::Zero();
    Quad _last = Quad::Zero();
    Quad _lastBase = Quad::Zero();
    Quad _floor = Quad::Zero();
    Quad _ceiling = Quad::Zero();
    std::vector<Quad> _cells;
    std::vector<std::uint8_t> _nearWall;
};

} // namespace brisance
