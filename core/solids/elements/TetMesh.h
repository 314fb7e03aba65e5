#pragma once // Internal: see app/api.

#include "core/geometry/Surface.h"

namespace brisance {

/// The corners of the face opposite each corner of a tetrahedron, counter-clockwise from outside.
inline constexpr std::array<std::array<int, 3>, 4> kTetFaces{{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};

/// In a table that renumbers nodes, one that has no new number yet.
inline constexpr int kUnnumbered = -1;

struct Tet {
    static constexpr int kOuter = -1;
    static constexpr int kCracked = -2;

    std::array<int, 4> nodes{};
    /// Across the face opposite each corner: another tetrahedron, or one of the above.
    std::array<int, 4> neighbours{};
};

struct TetMesh {
    std::vector<Vec3> nodes;
    std::vector<Tet> tets;
    double spacing = 0; ///< The least distance between most nodes.

    double volume(const Tet& tet) const {
        const auto edge = [&](int corner) -> Vec3 { return nodes[tet.nodes[corner]] - nodes[tet.nodes[0]]; };
        return edge(1).cross(edge(2)).dot(edge(3)) / 6;
    }
};

/// Fills the solid's inside with about `count` tetrahedra, in no pattern. They are the Delaunay tetrahedra of
/// scattered points, so creases are kept and details finer than the spacing are not.
TetMesh tetrahedralise(const Surface& solid, double volume, int count, int seed);

} // namespace brisance
