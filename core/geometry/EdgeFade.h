#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"

namespace brisance {

/// The share of smoke that is kept: from 0 at a free side of the box to 1 at `distance` within it.
struct EdgeFade {
    float operator()(const Vec3& point) const {
        double share = 1 - everywhere;
        for (int side = 0; side < 6 && distance > 0; ++side) {
            const int axis = side / 2;
            const double depth =
                side % 2 == 0 ? point[axis] - box.min()[axis] : box.max()[axis] - point[axis];
            if (boundaries[side] == Boundary::Free)
                share *= std::clamp(depth / distance, 0.0, 1.0);
        }
        // A cube, since smoke hides nearly as much at half its density.
        return float(share * share * share);
    }

    bool takesAny() const { return distance > 0 || everywhere > 0; }

    Box box;
    Boundaries boundaries;
    double distance;
    double everywhere = 0; ///< From 0 to 1: how far all of it has faded besides.
};

} // namespace brisance
