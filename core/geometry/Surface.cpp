#include "core/geometry/Surface.h"

namespace brisance {

std::vector<Triangle> Surface::visible() const {
    std::vector<Triangle> triangles(sheets().begin(), sheets().end());
    for (const Shell& shell : shells) {
        const auto modelled = trianglesOf(shell).first(shell.capsBegin - shell.begin);
        triangles.insert(triangles.end(), modelled.begin(), modelled.end());
    }
    return triangles;
}

Surface Surface::transformed(const Transform& newFromOld) const {
    Surface moved = *this;
    moved.mesh.transform(newFromOld);
    return moved;
}

} // namespace brisance
