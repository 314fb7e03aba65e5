#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

namespace brisance {

using Triangles = std::vector<Triangle>;
using Edge = std::array<std::uint32_t, 2>;

/// Joins vertices within a millionth of the mesh's size, and a millimetre at most. Drops loose vertices, and
/// triangles that are collapsed, repeated or not finite.
TriangleMesh welded(const TriangleMesh& mesh);

/// Keeps one of each set of triangles on the same corners, whichever way they face.
void dropBackFaces(Triangles& triangles);

/// A manifold patch: triangles connected across edges that exactly two of them share, consistently oriented.
struct Patch {
    Triangles triangles; ///< Facing as most of them were modelled.
    Triangles modelled;
};
std::vector<Patch> findPatches(const Triangles& triangles);

/// The connected components, across any shared edge, manifold or not.
std::vector<Triangles> findGroups(const Triangles& triangles);

/// The boundary loops: half-edges that have no opposite, gathered by hole. Empty for a closed surface.
std::vector<std::vector<Edge>> findHoles(const Triangles& triangles);

} // namespace brisance
