#include "core/geometry/Primitives.h"

namespace brisance {
namespace {

using Point = Eigen::Vector2d;
/// Around a circle. Its chords then stray by about a thousandth of the radius.
constexpr std::uint32_t kSegments = 64;

void addQuad(TriangleMesh& mesh, std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t d) {
    if (a != b)
        mesh.triangles.push_back({a, b, c});
    if (c != d)
        mesh.triangles.push_back({a, c, d});
}

/// Revolves a counter-clockwise outline of (radius, z) points about Z.
TriangleMesh revolve(const std::vector<Point>& outline) {
    TriangleMesh mesh;
    std::vector<std::uint32_t> ringStart;
    for (const Point& point : outline) {
        ringStart.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
        for (std::uint32_t i = 0; i < (point.x() == 0 ? 1 : kSegments); ++i) {
            const double angle = 2 * kPi * i / kSegments;
            mesh.vertices.emplace_back(point.x() * std::cos(angle), point.x() * std::sin(angle), point.y());
        }
    }
    const auto at = [&](std::size_t ring, std::uint32_t i) {
        ring %= outline.size();
        return ringStart[ring] + (outline[ring].x() == 0 ? 0 : i % kSegments);
    };
    for (std::size_t ring = 0; ring < outline.size(); ++ring)
        for (std::uint32_t i = 0; i < kSegments; ++i)
            addQuad(mesh, at(ring, i), at(ring, i + 1), at(ring + 1, i + 1), at(ring + 1, i));
    return mesh;
}

/// Extrudes a convex, counter-clockwise outline along Z.
TriangleMesh extrude(const std::vector<Point>& outline, double height) {
    TriangleMesh mesh;
    const auto n = static_cast<std::uint32_t>(outline.size());
    for (const double z : {-height / 2, height / 2})
        for (const Point& point : outline)
            mesh.vertices.emplace_back(point.x(), point.y(), z);
    for (std::uint32_t i = 0; i < n; ++i)
        addQuad(mesh, i, (i + 1) % n, n + (i + 1) % n, n + i);
    for (std::uint32_t i = 1; i + 1 < n; ++i) {
        mesh.triangles.push_back({0, i + 1, i});
        mesh.triangles.push_back({n, n + i, n + i + 1});
    }
    return mesh;
}

std::vector<Point> arc(double centre, double radius, double sweep, int steps) {
    std::vector<Point> points;
    for (int i = 0; i < steps; ++i) {
        const double angle = sweep * i / steps;
        points.emplace_back(centre + radius * std::sin(angle), -radius * std::cos(angle));
    }
    return points;
}

/// Stretches the mesh along the axes marked 1 until it has the volume.
TriangleMesh withVolume(TriangleMesh mesh, double volume, const Vec3& axes) {
    const double factor = std::pow(volume / mesh.signedVolume(mesh.triangles), 1 / axes.sum());
    mesh.transform(Transform(Eigen::Scaling(Vec3(Vec3::Ones() + (factor - 1) * axes))));
    return mesh;
}

TriangleMesh tessellate(const Shape& shape) {
    const double r = shape.radius;
    const double h = shape.height / 2;
    const double x = shape.size.x() / 2;
    const double y = shape.size.y() / 2;
    switch (shape.type) {
    case ShapeType::Sphere: {
        std::vector<Point> outline = arc(0, r, kPi, kSegments / 2);
        outline.emplace_back(0, r);
        return withVolume(revolve(outline), 4 * kPi * r * r * r / 3, {1, 1, 1});
    }
    case ShapeType::Cylinder:
        return withVolume(revolve({{0, -h}, {r, -h}, {r, h}, {0, h}}), kPi * r * r * 2 * h, {1, 1, 0});
    case ShapeType::Torus:
        return withVolume(revolve(arc(r, shape.tubeRadius, 2 * kPi, kSegments / 2)),
                          2 * r * square(kPi * shape.tubeRadius), {1, 1, 1});
    case ShapeType::Wedge:
        return extrude({{-x, 0}, {x, -y}, {x, y}}, shape.size.z());
    default:
        return extrude({{-x, -y}, {x, -y}, {x, y}, {-x, y}}, shape.size.z());
    }
}

} // namespace

Surface makePrimitive(const Shape& shape) {
    Surface surface;
    surface.mesh = tessellate(shape);
    surface.shells.push_back({0, surface.mesh.triangles.size(), surface.mesh.triangles.size()});
    return surface;
}

} // namespace brisance
