#include "core/geometry/ShardAppearance.h"

#include "core/support/Error.h"
#include <unordered_map>

namespace brisance {
namespace {

constexpr float kOnCorner = 0.999F;

/// Barycentric. A sliver would magnify the point's rounding, so they are kept within the triangle.
Vec3f cornerWeights(const TriangleMesh& mesh, const Triangle& t, const Vec3& point) {
    const Vec3 normal = mesh.areaVector(t);
    Vec3 weights;
    for (int i = 0; i < 3; ++i)
        weights[i] = std::max(
            0.0,
            normal.dot((mesh.vertices[t[(i + 1) % 3]] - point).cross(mesh.vertices[t[(i + 2) % 3]] - point)));
    return weights.sum() > 0 ? Vec3f((weights / weights.sum()).cast<float>()) : Vec3f::UnitX();
}

template <class Value>
void addBlend(std::vector<Value>& to, const std::vector<Value>& from, const Triangle& t,
              const Vec3f& weights) {
    if (!from.empty())
        to.emplace_back(weights[0] * from[t[0]] + weights[1] * from[t[1]] + weights[2] * from[t[2]]);
}

} // namespace

Appearance appearanceOf(const Shard& shard, const Vec3& centre, const Appearance& model, const Vec3& scale,
                        std::optional<Material> only) {
    std::vector<std::pair<std::uint32_t, std::size_t>> bySource;
    for (std::size_t i = 0; i < shard.outerCount; ++i)
        if (shard.isSeen(i) && (!only || shard.materialOf(i, *only) == *only))
            bySource.emplace_back(shard.sources[i], i);
    std::ranges::sort(bySource);
    if (!bySource.empty() && bySource.back().first >= model.mesh.triangles.size())
        throw Error("The cache holds a fragment of another model than the scene's. Bake the scene again.");

    Appearance own{{}, {}, {}, model.materials};
    std::unordered_map<std::uint64_t, std::uint32_t> numbers;
    auto section = model.sections.begin();
    for (const auto& [source, index] : bySource) {
        const Triangle& from = model.mesh.triangles[source];
        for (std::uint32_t& corner : own.mesh.triangles.emplace_back(shard.mesh.triangles[index])) {
            const Vec3& vertex = shard.mesh.vertices[corner];
            const Vec3f weights = cornerWeights(model.mesh, from, (vertex + centre).cwiseQuotient(scale));
            // It is shared by all that have the same vertex of the model there, or else within its source.
            Eigen::Index nearest = 0;
            const std::uint64_t origin = weights.maxCoeff(&nearest) > kOnCorner ? from[nearest] : ~source;
            const auto [entry, isNew] =
                numbers.try_emplace(origin << 32 | corner, std::uint32_t(own.mesh.vertices.size()));
            corner = entry->second;
            if (!isNew)
                continue;
            own.mesh.vertices.push_back(vertex);
            addBlend(own.attributes.normals, model.attributes.normals, from, weights);
            addBlend(own.attributes.uvs, model.attributes.uvs, from, weights);
            addBlend(own.attributes.colours, model.attributes.colours, from, weights);
        }
        while (section->end <= source)
            ++section;
        if (own.sections.empty() || own.sections.back().material != section->material ||
            own.sections.back().part != section->part)
            own.sections.push_back(*section);
        own.sections.back().end = own.mesh.triangles.size();
    }
    for (Vec3f& normal : own.attributes.normals)
        normal = normal.cwiseQuotient(scale.cast<float>()).normalized();
    return own;
}

} // namespace brisance
