#pragma once

#include "core/geometry/Surface.h"
#include "core/scene/Physics.h"

namespace brisance {

/// Decides what is inside a mesh, despite the faults of real models: flipped or mixed normals, holes,
/// overlapping parts, loose vertices, non-manifold edges, cavities and rooms. Expects metres, with Z up.
Surface repairMesh(const TriangleMesh& modelled, Interior interior);

} // namespace brisance
