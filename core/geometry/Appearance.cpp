#include "core/geometry/Appearance.h"

namespace brisance {
namespace {

template <class T>
void appendValues(std::vector<T>& values, std::size_t count, const std::vector<T>& more,
                  std::size_t moreCount, const T& absent) {
    if (values.empty() && more.empty())
        return;
    values.resize(count, absent);
    values.insert(values.end(), more.begin(), more.end());
    values.resize(count + moreCount, absent);
}

template <class T>
std::vector<T> pickValues(std::span<const T> values, std::span<const std::uint32_t> vertices) {
    std::vector<T> picked(values.empty() ? 0 : vertices.size());
    for (std::size_t i = 0; i < picked.size(); ++i)
        picked[i] = values[vertices[i]];
    return picked;
}

} // namespace

void VertexAttributes::append(std::size_t count, const VertexAttributes& other, std::size_t otherCount) {
    appendValues<Vec3f>(normals, count, other.normals, otherCount, Vec3f::Zero());
    appendValues<Vec2f>(uvs, count, other.uvs, otherCount, Vec2f::Zero());
    appendValues<Vec3f>(colours, count, other.colours, otherCount, Vec3f::Ones());
}

VertexAttributes VertexAttributes::picked(std::span<const std::uint32_t> vertices) const {
    return {pickValues<Vec3f>(normals, vertices), pickValues<Vec2f>(uvs, vertices),
            pickValues<Vec3f>(colours, vertices)};
}

Appearance Appearance::deformedAt(double time) const {
    Appearance bent{mesh, attributes, sections, materials};
    if (deformation.empty())
        return bent;
    const std::size_t count = mesh.vertices.size();
    const std::size_t last = deformation.offsets.size() / count - 1;
    const double at = std::clamp(time / deformation.interval, 0.0, double(last));
    const Vec3f* before = &deformation.offsets[count * std::size_t(at)];
    const Vec3f* after = &deformation.offsets[count * std::min(std::size_t(at) + 1, last)];
    for (std::size_t i = 0; i < count; ++i)
        bent.mesh.vertices[i] +=
            (before[i] + float(at - std::floor(at)) * (after[i] - before[i])).cast<double>();
    return bent;
}

void Appearance::append(const Appearance& other) {
    for (MeshSection section : other.sections) {
        section.end += mesh.triangles.size();
        sections.push_back(section);
    }
    attributes.append(mesh.vertices.size(), other.attributes, other.mesh.vertices.size());
    mesh.append(other.mesh);
}

void Appearance::compact() {
    constexpr std::uint32_t unused = ~0U;
    const std::size_t count = mesh.vertices.size();
    std::vector<std::uint32_t> renumbered(count, unused);
    std::vector<std::uint32_t> kept;
    for (Triangle& triangle : mesh.triangles) {
        for (std::uint32_t& corner : triangle) {
            if (renumbered[corner] == unused) {
                renumbered[corner] = std::uint32_t(kept.size());
                kept.push_back(corner);
            }
            corner = renumbered[corner];
        }
    }
    mesh.vertices = pickValues<Vec3>(mesh.vertices, kept);
    attributes = attributes.picked(kept);
    std::vector<Vec3f> offsets;
    for (std::size_t first = 0; first < deformation.offsets.size(); first += count)
        std::ranges::copy(pickValues<Vec3f>(std::span(deformation.offsets).subspan(first, count), kept),
                          std::back_inserter(offsets));
    deformation.offsets = std::move(offsets);
}

} // namespace brisance
