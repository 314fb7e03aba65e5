#include "core/gas/slow/SmokeMask.h"

namespace brisance {

void SmokeMask::dilate() {

    // The lattice has empty planes at both ends.
    const Lattice::Index margin = _stride[2] / kLanes;
    const Lattice::Index count = std::ssize(_rows) - 2 * margin;
    _scratch.resize(_rows.size());
    for (int axis = 0; axis < 3; ++axis) {
        const Lattice::Index step = std::max<Lattice::Index>(1, _stride[axis] / kLanes);
        const std::uint16_t* const from = &_rows[margin];
        std::uint16_t* const to = &_scratch[margin];
        for (Lattice::Index r = 0; r < count; ++r)
            to[r] = std::uint16_t(from[r] |
                                  (axis > 0 ? from[r - step] | from[r + step]
                                            : from[r] << 1 | from[r] >> 1 | from[r - 1] >> (kLanes - 1) |
                                                  from[r + 1] << (kLanes - 1)));
        _rows.swap(_scratch);
    }
}

} // namespace brisance
