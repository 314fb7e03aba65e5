#include "core/geometry/LineCaster.h"

#include <algorithm>

namespace brisance {

std::vector<Crossing> castLines(const LineBundle& lines, std::span<const Vec3> vertices,
                                std::span<const Triangle> triangles) {
    const int w = lines.axis;
    const int u = (w + 1) % 3;
    const int v = (w + 2) % 3;
    std::vector<Crossing> crossings;
    for (std::uint32_t index = 0; index < triangles.size(); ++index) {
        const Triangle& t = triangles[index];
        const auto [lowest, highest] = std::minmax({vertices[t[0]][v], vertices[t[1]][v], vertices[t[2]][v]});
        // Ranges are half open, and an edge is always cut from its lower end, so neighbours agree exactly.
        for (auto row = std::ranges::lower_bound(lines.v, lowest); row != lines.v.end() && *row < highest;
             ++row) {
            std::array<Vec3, 2> cuts{Vec3::Zero(),
                                     Vec3::Zero()}; // Of the falling edge and of the rising one.
            for (std::size_t corner = 0; corner < 3; ++corner) {
                const Vec3& from = vertices[t[corner]];
                const Vec3& to = vertices[t[(corner + 1) % 3]];
                const bool rising = from[v] < to[v];
                const Vec3& low = rising ? from : to;
                const Vec3& high = rising ? to : from;
                if (low[v] <= *row && *row < high[v])
                    cuts[rising ? 1 : 0] = low + (*row - low[v]) / (high[v] - low[v]) * (high - low);
            }
            const bool facesAlong = cuts[0][u] < cuts[1][u];
            const Vec3& left = cuts[facesAlong ? 0 : 1];
            const Vec3& right = cuts[facesAlong ? 1 : 0];
            for (auto at = std::ranges::lower_bound(lines.u, left[u]); at != lines.u.end() && *at < right[u];
                 ++at)
                crossings.push_back({std::uint32_t(row - lines.v.begin()),
                                     std::uint32_t(at - lines.u.begin()),
                                     std::lerp(left[w], right[w], (*at - left[u]) / (right[u] - left[u])),
                                     index, facesAlong ? -1 : 1});
        }
    }
    std::ranges::sort(crossings, {},
                      [](const Crossing& c) { return std::tie(c.iv, c.iu, c.depth, c.triangle); });
    return crossings;
}

} // namespace brisance
