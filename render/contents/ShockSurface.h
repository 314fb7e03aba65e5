#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"

namespace brisance {

/// The fronts of the blast waves, as triangles with a normal at each corner.
struct ShockSurface {
    std::vector<Vec3f> points;
    std::vector<Vec3f> normals;
    std::vector<Triangle> triangles;
    Vec3 origin{0, 0, 0}; ///< The points are measured from here.
    /// At each point, the overpressure behind it as a share of the still air's. It is 0 where the front ends.
    std::vector<float> strengths{};
    double voxel = 1; ///< Of the grid that it was found in.
};

/// A surface of equal overpressure, low on the waves' rise, without the parts where the pressure falls again.
/// Empty once the shocks have left.
ShockSurface findShocks(const Frame& frame, double mostVoxels = 3e5);

} // namespace brisance
