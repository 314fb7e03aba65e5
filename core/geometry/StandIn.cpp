#include "core/geometry/StandIn.h"

#include <meshoptimizer.h>

namespace brisance {

std::shared_ptr<const Appearance> standInFor(const Appearance& whole) {
    // Software OpenGL takes in this many in about a tenth of a second.
    constexpr std::size_t mostDrawn = 120'000;
    // A section this small is kept whole, or it might vanish.
    constexpr std::size_t fewestSimplified = 200;
    const std::size_t count = whole.mesh.triangles.size();
    if (count <= 2 * mostDrawn)
        return nullptr;
    auto light = std::make_shared<Appearance>(
        Appearance{{whole.mesh.vertices, {}}, whole.attributes, whole.sections, whole.materials});
    for (std::size_t section = 0; section < whole.sections.size(); ++section) {
        std::vector<Triangle> triangles(whole.trianglesOf(section).begin(), whole.trianglesOf(section).end());
        if (triangles.size() >= fewestSimplified) {
            // A section's vertices lie together, so only those are looked at.
            const std::span corners(triangles.front().data(), 3 * triangles.size());
            const auto [first, last] = std::ranges::minmax(corners);
            std::vector<Vec3f> points;
            for (std::uint32_t i = first; i <= last; ++i)
                points.emplace_back((whole.mesh.vertices[i] - whole.mesh.vertices[first]).cast<float>());
            for (std::uint32_t& corner : corners)
                corner -= first;
            const std::vector<std::uint32_t> given(corners.begin(), corners.end());
            const std::size_t kept = meshopt_simplifySloppy(
                corners.data(), given.data(), given.size(), points.front().data(), points.size(),
                sizeof(Vec3f), 3 * (triangles.size() * mostDrawn / count), 1, nullptr);
            for (std::uint32_t& corner : corners)
                corner += first;
            triangles.resize(kept / 3);
        }
        light->mesh.triangles.insert(light->mesh.triangles.end(), triangles.begin(), triangles.end());
        light->sections[section].end = light->mesh.triangles.size();
    }
    light->compact();
    return light;
}

} // namespace brisance
