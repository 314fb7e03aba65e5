#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"
#include "core/scene/Shape.h"

#include <functional>

namespace brisance {

/// Decides what is inside a mesh, despite the faults of real models: flipped or mixed normals, holes,
/// overlapping parts, loose vertices, non-manifold edges, cavities and rooms. Expects metres, with Z up.
Surface repairMesh(const TriangleMesh& modelled, Interior interior);

/// Gives the name of the part that has a vertex there, or an empty one.
using PartNamer = std::function<std::string(const Vec3&)>;
/// The same, with warnings that name the parts that they are about.
Surface repairMesh(const TriangleMesh& modelled, Interior interior, const PartNamer& nameAt);

} // namespace brisance
