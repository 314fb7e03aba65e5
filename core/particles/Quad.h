#pragma once // Internal: see app/api.

#include "core/support/Math.h"

namespace brisance {

/// A point or a vector in one SSE register: (0, x, y, z), to match a voxel's density and momentum.
using Quad = Eigen::Array4f;
using QuadBox = Eigen::AlignedBox4f;

inline Quad toQuad(const Vec3& v) {
    return {0, float(v.x()), float(v.y()), float(v.z())};
}
inline Vec3 toVec3(const Quad& quad) {
    return quad.tail<3>().cast<double>();
}

} // namespace brisance
