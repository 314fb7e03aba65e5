#include "core/geometry/TriangleMesh.h"

namespace brisance {

Box TriangleMesh::bounds(std::span<const Triangle> some) const {
    Box box;
    for (const Triangle& triangle : some)
        for (const auto corner : triangle)
            box.extend(vertices[corner]);
    return box;
}

double TriangleMesh::area(std::span<const Triangle> some) const {
    double sum = 0;
    for (const Triangle& triangle : some)
        sum += areaVector(triangle).norm();
    return sum;
}

double TriangleMesh::signedVolume(std::span<const Triangle> some) const {
    double sum = 0;
    for (const Triangle& triangle : some)
        sum += areaVector(triangle).dot(vertices[triangle[0]] - vertices[some[0][0]]);
    return sum / 3;
}

void TriangleMesh::append(const TriangleMesh& other) {
    const auto offset = static_cast<std::uint32_t>(vertices.size());
    vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
    for (const Triangle& t : other.triangles)
        triangles.push_back({t[0] + offset, t[1] + offset, t[2] + offset});
}

void TriangleMesh::transform(const Transform& newFromOld) {
    for (Vec3& vertex : vertices)
        vertex = newFromOld * vertex;
    if (newFromOld.linear().determinant() < 0)
        for (Triangle& triangle : triangles)
            std::swap(triangle[1], triangle[2]);
}

Vec3 TriangleMesh::areaVector(const Triangle& t) const {
    return 0.5 * (vertices[t[1]] - vertices[t[0]]).cross(vertices[t[2]] - vertices[t[0]]);
}

} // namespace brisance
