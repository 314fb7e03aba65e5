#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"

namespace brisance {

/// Parallel lines along an axis, one through each pair of a `u` and a `v`. Both lists ascend; u is along
/// axis + 1 and v along axis + 2, cyclically.
struct LineBundle {
    int axis = 2;
    std::vector<double> u;
    std::vector<double> v;
};

struct Crossing {
    std::uint32_t iv;
    std::uint32_t iu;
    double depth; ///< Along the axis.
    std::uint32_t triangle;
    int entering; ///< +1 into the triangle's front, −1 out of it.
};

/// Every place where a line meets a triangle, by scan conversion, sorted by line and then depth. Watertight:
/// a line through a shared edge meets just one of its triangles.
std::vector<Crossing> castLines(const LineBundle& lines, std::span<const Vec3> vertices,
                                std::span<const Triangle> triangles);

/// Calls visit(first, last) for each interval of a line that lies inside the first `closedCount` triangles,
/// by the nonzero winding rule.
template <class Visit>
void forEachInsideSpan(const std::vector<Crossing>& crossings, std::size_t closedCount, Visit&& visit) {
    const Crossing* entry = nullptr;
    int winding = 0;
    for (const Crossing& crossing : crossings) {
        if (crossing.triangle >= closedCount)
            continue;
        if (winding == 0 || entry->iu != crossing.iu || entry->iv != crossing.iv) {
            entry = &crossing;
            winding = 0;
        }
        winding += crossing.entering;
        if (winding == 0)
            visit(*entry, crossing);
    }
}

} // namespace brisance
