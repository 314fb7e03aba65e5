#pragma once // Internal: see app/api.

#include "core/geometry/RayMesh.h"
#include "core/geometry/Surface.h"
#include "core/support/Random.h"

namespace brisance {

/// Points about `spacing` apart and on no lattice, to be the corners of tetrahedra: on the solid's corners
/// first, then along its creases, over its faces, and within it. The two sides of a thin part each get their
/// own, however close they are.
std::vector<Vec3> sampleNodes(const Surface& solid, const RayMesh& rays, double spacing, Random& random);

} // namespace brisance
