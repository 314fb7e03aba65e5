#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"
#include "core/volume/BrickSet.h"

#include <atomic>

namespace brisance {

/// Gathers bricks within a range, from any number of threads.
class BrickMarks {
public:
    explicit BrickMarks(const CellRange& bricks)
        : _bricks(bricks), _marks({Vec3::Zero(), 1, bricks.sizes() + Vec3i::Ones()}, 0) {}

    void markVoxels(const CellRange& voxels) {
        const CellRange some =
            _bricks.intersection({BrickSet::brickOf(voxels.min()), BrickSet::brickOf(voxels.max())});
        forEachIndex(some.min(), some.max(), [&](const Vec3i& brick) {
            std::atomic_ref(_marks[brick - _bricks.min()]).store(1, std::memory_order_relaxed);
        });
    }

    /// X fastest.
    std::vector<Vec3i> marked() const {
        std::vector<Vec3i> found;
        forEachIndex(_bricks.min(), _bricks.max(), [&](const Vec3i& brick) {
            if (_marks[brick - _bricks.min()] != 0)
                found.push_back(brick);
        });
        return found;
    }

private:
    CellRange _bricks;
    Field3<std::uint8_t> _marks;
};

} // namespace brisance
