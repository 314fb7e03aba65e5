#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

#include <string>

namespace brisance {

/// A repaired mesh, with a defined inside. Its triangles are ordered: closed shells, each with the caps of
/// its holes last, and then sheets. Shells face outward and may overlap: a point is inside where they wind
/// around it. Sheets have no inside, but block the flow all the same.
struct Surface {
    struct Shell {
        std::size_t begin = 0;
        std::size_t capsBegin = 0;
        std::size_t end = 0;
    };

    TriangleMesh mesh;
    std::vector<Shell> shells;
    /// What was guessed about the inside, in words for the artist.
    std::vector<std::string> warnings;

    std::span<const Triangle> trianglesOf(const Shell& shell) const {
        return std::span(mesh.triangles).subspan(shell.begin, shell.end - shell.begin);
    }
    std::size_t closedCount() const { return shells.empty() ? 0 : shells.back().end; }
    std::span<const Triangle> closed() const { return std::span(mesh.triangles).first(closedCount()); }
    std::span<const Triangle> sheets() const { return std::span(mesh.triangles).subspan(closedCount()); }

    /// The triangles the artist modelled: all but the caps.
    std::vector<Triangle> visible() const;

    Surface transformed(const Transform& newFromOld) const;
};

} // namespace brisance
