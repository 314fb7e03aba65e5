#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

#include <tbb/parallel_for.h>

#include <vector>

namespace brisance {

/// A value in each voxel of a grid, dense. The grid needs two voxels or more along each axis.
template <class T>
class Field3 {
public:
    Field3() = default;
    Field3(const VoxelGrid& grid, const T& value)
        : _grid(grid), _values(grid.cellCount(), value), _origin(grid.centre(Vec3i::Zero()).cast<float>()),
          _perMetre(float(1 / grid.voxel)), _strideY(grid.cells.x()), _strideZ(_strideY * grid.cells.y()) {}

    bool empty() const { return _values.empty(); }
    const VoxelGrid& grid() const { return _grid; }
    T& operator[](const Vec3i& cell) { return _values[cell.x() + cell.y() * _strideY + cell.z() * _strideZ]; }
    const T& operator[](const Vec3i& cell) const {
        return _values[cell.x() + cell.y() * _strideY + cell.z() * _strideZ];
    }

    /// Trilinear, at a point of the world. Beyond the grid it is the nearest value within.
    EIGEN_ALWAYS_INLINE T at(const Vec3f& point) const {
        std::ptrdiff_t index[3];
        float t[3];
        for (int axis = 0; axis < 3; ++axis) {
            const float local = std::min(std::max((point[axis] - _origin[axis]) * _perMetre, 0.0F),
                                         float(_grid.cells[axis] - 1));
            index[axis] = std::min(int(local), _grid.cells[axis] - 2);
            t[axis] = local - float(index[axis]);
        }
        const T* corner = &_values[index[0] + index[1] * _strideY + index[2] * _strideZ];
        return mix(inPlane(corner, t), inPlane(corner + _strideZ, t), t[2]);
    }

    /// Calls visit(cell, value) for every voxel, from several threads.
    template <class Visit>
    void forEach(Visit visit) {
        tbb::parallel_for(0, _grid.cells.z(), [&](int z) {
            forEachIndex({0, 0, z}, {_grid.cells.x() - 1, _grid.cells.y() - 1, z},
                         [&](const Vec3i& cell) { visit(cell, (*this)[cell]); });
        });
    }

private:
    static EIGEN_ALWAYS_INLINE T mix(const T& a, const T& b, float part) { return a + part * (b - a); }
    EIGEN_ALWAYS_INLINE T inPlane(const T* c, const float* t) const {
        return mix(mix(c[0], c[1], t[0]), mix(c[_strideY], c[_strideY + 1], t[0]), t[1]);
    }

    VoxelGrid _grid;
    std::vector<T> _values;
    Vec3f _origin{0, 0, 0};
    float _perMetre = 1;
    std::ptrdiff_t _strideY = 0;
    std::ptrdiff_t _strideZ = 0;
};

} // namespace brisance
