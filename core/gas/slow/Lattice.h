#pragma once // Internal: see app/api.

#include "core/gas/Brick.h"
#include "core/gas/Simd.h"
#include "core/support/HugePages.h"

#include <tbb/parallel_for.h>

namespace brisance {

/// A dense grid within a shell of ghost voxels, laid out so that a kernel is one flat loop over a plane and a
/// neighbour is a fixed distance away. A face is stored with the voxel above it.
struct Lattice {
    using Index = std::ptrdiff_t;

    explicit Lattice(const Vec3i& size)
        : cells(size), stride{1, Index(size.x() / kLanes + 1) * kLanes,
                              Index(size.x() / kLanes + 1) * kLanes * (size.y() + 2)} {}

    /// Ghosts are at −1 and at `cells`. Reading may go a little further.
    Index at(int x, int y, int z) const { return x + (y + 1) * stride[1] + (z + 3) * stride[2]; }
    Index at(const Vec3i& cell) const { return at(cell.x(), cell.y(), cell.z()); }
    Index size() const { return (cells.z() + 6) * stride[2]; }

    /// Calls visit(z, first, end) for each plane of voxels, in parallel. A `margin` of 1 adds the faces on
    /// the high sides.
    template <class Visit>
    void forEachPlane(const Visit& visit, int margin = 0) const {
        const auto some = [&](const tbb::blocked_range<int>& planes) {
            const FlushDenormals flush;
            for (int z = planes.begin(); z < planes.end(); ++z)
                visit(z, at(0, 0, z), at(0, cells.y() + margin, z));
        };
        constexpr Index leastWork = 16000;
        tbb::parallel_for(tbb::blocked_range<int>(0, cells.z() + margin, 1 + leastWork / stride[2]), some,
                          tbb::static_partitioner());
    }

    Vec3i cells;
    std::array<Index, 3> stride;
};

/// Hands out fields of a lattice, filled with zeros.
class FieldPool {
public:
    FieldPool(const Lattice& lattice, int count)
        // Fields start at different places in a page, or they would evict each other from the first cache.
        : _spacing((lattice.size() / 1024 + 1) * 1024 + 80), _memory(count * _spacing) {
        // On every thread, since first touching the pages is most of the cost.
        tbb::parallel_for(0, count,
                          [&](int field) { std::fill_n(&_memory[field * _spacing], _spacing, 0.0F); });
    }

    float* take() { return &_memory[_taken++ * _spacing]; }

private:
    std::size_t _spacing;
    HugeVector<float> _memory;
    std::size_t _taken = 0;
};

} // namespace brisance
