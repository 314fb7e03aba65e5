#pragma once // Internal: see app/api.

#include "core/geometry/Shard.h"

namespace brisance {

/// What a piece is to the gas and to other bodies. It is about its centre of mass.
struct PieceShape {
    Shard shard;
    double mass = 0;
    Eigen::Matrix3d inertia = Eigen::Matrix3d::Zero();
    Vec3 restCentre{0, 0, 0}; ///< Where that centre was in the whole object.
    /// The corners of convex parts that together about fill it.
    std::vector<std::vector<Vec3>> hulls;
    double skin = 0;       ///< By about how much they are too small, m.
    bool isDebris = false; ///< Only a few elements.
    /// This many of the shard's triangles, the first, have no inside.
    std::size_t sheetCount = 0;
};

} // namespace brisance
