#include "render/viewport/Picking.h"

namespace brisance {

std::optional<Pick> pickShape(const std::vector<ShownShape>& shapes, RayLibrary& library, const Ray& ray) {
    std::optional<Pick> nearest;
    double reach = std::numeric_limits<double>::max();
    for (const ShownShape& shape : shapes) {
        const Surface& surface = shape.surface();
        const Box bounds = shape.bounds();
        const double radius = 0.51 * bounds.diagonal().norm();
        const double middle = (bounds.center() - ray.origin()).dot(ray.direction());
        const double from = std::max(0.0, middle - radius);
        const double to = std::min(reach, middle + radius);
        if (bounds.isEmpty() || from >= to || ray.distance(bounds.center()) > radius)
            continue;
        const Transform shapeFromWorld = shape.worldFromShape.inverse();
        const auto hit = library.raysOf(shape.model, surface)
                             .firstHit(shapeFromWorld * ray.pointAt(from), shapeFromWorld * ray.pointAt(to));
        if (!hit)
            continue;
        reach = std::lerp(from, to, hit->along);
        const Vec3 normal = (shapeFromWorld.linear().transpose() * hit->normal).normalized();
        nearest = {shape.item,
                   {ray.pointAt(reach), normal.dot(ray.direction()) < 0 ? normal : Vec3(-normal)}};
    }
    return nearest;
}

std::optional<Spot> pickPlane(int axis, double position, const Ray& ray) {
    const double toward = ray.direction()[axis];
    const double reach = (position - ray.origin()[axis]) / toward;
    if (std::abs(toward) < 0.01 || reach <= 0)
        return {};
    Spot spot{ray.pointAt(reach), std::copysign(1.0, -toward) * Vec3::Unit(axis)};
    spot.point[axis] = position;
    return spot;
}

std::vector<Item> pickWithin(const std::vector<ShownShape>& shapes, const OrbitCamera& camera,
                             const Eigen::AlignedBox2d& area) {
    const auto shows = [&](const Vec3& point) {
        return camera.faces(point) && area.contains(camera.project(point));
    };
    std::vector<Item> items;
    for (const ShownShape& shape : shapes) {
        const std::vector<Vec3>& vertices = shape.surface().mesh.vertices;
        bool within = shows(shape.bounds().center());
        for (std::size_t i = 0; i < vertices.size() && !within; i += vertices.size() / 300 + 1)
            within = shows(shape.worldFromShape * vertices[i]);
        if (within && std::ranges::find(items, shape.item) == items.end())
            items.push_back(shape.item);
    }
    return items;
}

} // namespace brisance
