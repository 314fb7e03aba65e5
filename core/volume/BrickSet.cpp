#include "core/volume/BrickSet.h"

namespace brisance {

BrickSet::BrickSet(std::vector<Vec3i> bricks) : _bricks(std::move(bricks)) {
    if (_bricks.empty())
        return;
    for (const Vec3i& brick : _bricks)
        _bounds.extend(brick);
    for (int axis = 0; axis < 3; ++axis) {
        _first[axis] = _bounds.min()[axis];
        _counts[axis] = _bounds.sizes()[axis] + 1;
    }
    _table.assign(std::size_t(_counts[0]) * _counts[1] * _counts[2], kAbsent);
    for (int i = 0; i < size(); ++i) {
        const Vec3i at = _bricks[i] - _bounds.min();
        _table[(std::size_t(at.z()) * _counts[1] + at.y()) * _counts[0] + at.x()] = i;
    }
}

} // namespace brisance
