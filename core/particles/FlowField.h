#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"
#include "core/particles/Quad.h"
#include "core/support/HugePages.h"

namespace brisance {

/// The gas around the particles, copied so that one load fetches all of a voxel. Solids count as empty, so
/// the ratio of two interpolated numbers weighs the gas by its mass and leaves them out.
class FlowField {
public:
    enum class Holds { Momentum, Pressure };

    /// What a sample needs, as a value that a kernel copies so that its stores cannot alias it. Points are in
    /// grid space.
    struct View {
        const Quad* cells = nullptr;            ///< The density, and then the momentum or the pressure.
        const std::uint8_t* nearWall = nullptr; ///< Null if no voxel is marked.
        std::ptrdiff_t strideY = 0;
        std::ptrdiff_t strideZ = 0;
        Quad first = Quad::Zero();
        Quad last = Quad::Zero();     ///< Counted from the first.
        Quad lastBase = Quad::Zero(); ///< The last that can be the lowest of a sample's eight voxels.
        /// The hard sides. A free one is far away.
        Quad floor = Quad::Zero();
        Quad ceiling = Quad::Zero();
    };

    struct Sample {
        Quad gas;
        bool nearWall;
    };

    /// For points within `cells`, or beyond the grid there.
    void fill(const GasGrid& gas, const Walls& walls, const CellRange& cells, Holds what);
    /// Marks the voxels from which a particle might meet a wall within a step.
    void markNearWalls(const Walls& walls);
    void markNearWall(const CellRange& cells);
    /// Takes up the last marks again, if they were for the same voxels.
    bool reuseMarks();
    void forgetMarks() { _markedRange.setEmpty(); }

    const View& view() const { return _view; }

    /// For one point. TracerKernels does the same, and what follows, for many at once.
    EIGEN_ALWAYS_INLINE Sample at(const Quad& position) const {
        const Quad local = (position - _view.first).max(Quad::Zero()).min(_view.last);
        const Eigen::Array4i cell = local.min(_view.lastBase).cast<int>();
        const Quad t = local - cell.cast<float>();
        const std::ptrdiff_t index = cell[1] + cell[2] * _view.strideY + cell[3] * _view.strideZ;
        const Quad* corner = _view.cells + index;
        const auto alongX = [&](std::ptrdiff_t offset) __attribute__((always_inline))->Quad {
            return corner[offset] + t[1] * (corner[offset + 1] - corner[offset]);
        };
        const auto alongY = [&](std::ptrdiff_t offset) __attribute__((always_inline))->Quad {
            const Quad near = alongX(offset);
            return near + t[2] * (alongX(offset + _view.strideY) - near);
        };
        const Quad below = alongY(0);
        return {below + t[3] * (alongY(_view.strideZ) - below),
                _view.nearWall != nullptr && _view.nearWall[index] != 0};
    }

    /// The gas's velocity, which dies away toward a hard side over the last half voxel.
    EIGEN_ALWAYS_INLINE Quad velocity(const Quad& position, const Quad& gas) const {
        const Quad room = (position - _view.floor).min(_view.ceiling - position);
        return gas * (2 * room).max(Quad::Zero()).min(Quad::Ones()) * (1 / std::max(gas[0], 1e-20F));
    }

    EIGEN_ALWAYS_INLINE Quad keptWithinHardSides(const Quad& position) const {
        return position.max(_view.floor).min(_view.ceiling);
    }

private:
    std::ptrdiff_t indexOf(const Vec3i& cell) const {
        const Vec3i local = cell - _range.min();
        return local.x() + local.y() * _view.strideY + local.z() * _view.strideZ;
    }
    void layOut(const GasGrid& gas, const CellRange& cells);
    void clearSolids(const Walls& walls);

    CellRange _range;
    CellRange _markedRange;
    View _view;
    HugeVector<Quad> _cells;
    std::vector<std::uint8_t> _nearWall;
};

} // namespace brisance
