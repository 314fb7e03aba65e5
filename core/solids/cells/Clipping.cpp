#include "core/solids/cells/Clipping.h"

#include "core/geometry/RayMesh.h"

#include <tbb/parallel_for.h>
#include <unsupported/Eigen/BVH>

#include <numeric>

namespace brisance::cells {
namespace {

using Segment = std::array<Vec3, 2>;

/// Gathers a region's scraps, as Eigen's BVH hands it triangles.
struct ScrapFinder {
    bool intersectVolume(const Box& box) const {
        return box.intersects(region.bounds) && std::ranges::none_of(region.planes, [&](const Plane& plane) {
                   return plane.signedDistance(box.center()) > plane.normal().cwiseAbs().dot(box.sizes()) / 2;
               });
    }
    bool intersectObject(int triangle) {
        const Triangle& t = mesh.triangles[triangle];
        Polygon polygon{mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]};
        for (const Plane& plane : region.planes)
            clip(polygon, plane);
        if (!polygon.empty())
            scraps.push_back({std::move(polygon), triangle});
        return false;
    }

    const TriangleMesh& mesh;
    const Partition::Region& region;
    std::vector<Scrap>& scraps;
};

/// Keeps what lies behind the plane by more than `slack`.
std::vector<Segment> segmentsBehind(const std::vector<Segment>& segments, const Plane& plane, double slack) {
    std::vector<Segment> kept;
    for (auto [from, to] : segments) {
        if (plane.signedDistance(from) > plane.signedDistance(to))
            std::swap(from, to);
        const double low = plane.signedDistance(from);
        const double high = plane.signedDistance(to);
        if (low < -slack)
            kept.push_back({from, high > 0 ? Vec3(from + low / (low - high) * (to - from)) : to});
    }
    return kept;
}

std::vector<std::vector<Scrap>> scrapsOf(const TriangleMesh& mesh, const Partition& partition) {
    std::vector<int> triangles(mesh.triangles.size());
    std::iota(triangles.begin(), triangles.end(), 0);
    std::vector<Box> boxes;
    boxes.reserve(triangles.size());
    for (const Triangle& t : mesh.triangles)
        boxes.push_back(mesh.bounds({&t, 1}));
    const Eigen::KdBVH<double, 3, int> tree(triangles.begin(), triangles.end(), boxes.begin(), boxes.end());
    std::vector<std::vector<Scrap>> scraps(partition.regions.size());
    tbb::parallel_for(std::size_t(0), scraps.size(), [&](std::size_t i) {
        ScrapFinder finder{mesh, partition.regions[i], scraps[i]};
        Eigen::BVIntersect(tree, finder);
        std::ranges::sort(scraps[i], {}, &Scrap::triangle);
    });
    return scraps;
}

class SectionFinder {
public:
    SectionFinder(const Component& component, const Partition& partition,
                  const std::vector<std::vector<Scrap>>& scraps)
        : _component(component), _partition(partition), _scraps(scraps),
          _slack(kOnPlane * component.mesh.bounds().diagonal().norm()) {
        if (!component.isSheet && !partition.joints.empty())
            _rays = RayMesh(component.mesh.vertices, component.mesh.triangles);
    }

    Section sectionAt(const Partition::Joint& joint) const {
        Section section;
        const Vec3 normal = areaVectorOf(joint.face).normalized();
        if (normal.isZero() || _partition.regions[joint.first].cell == _partition.regions[joint.second].cell)
            return section;
        const Plane plane(normal, joint.face[0]);
        std::vector<Segment> outline;
        for (const Scrap& scrap : _scraps[joint.first])
            for (std::size_t i = 0; i < scrap.polygon.size(); ++i)
                if (const Segment edge{scrap.polygon[i], scrap.polygon[(i + 1) % scrap.polygon.size()]};
                    plane.absDistance(edge[0]) < _slack && plane.absDistance(edge[1]) < _slack &&
                    (edge[1] - edge[0]).norm() > _slack)
                    outline.push_back(edge);
        for (std::size_t i = 0; i < joint.face.size(); ++i)
            if (const Vec3 side = joint.face[(i + 1) % joint.face.size()] - joint.face[i];
                side.norm() > _slack)
                outline = segmentsBehind(outline, {side.cross(normal).normalized(), joint.face[i]}, _slack);
        if (!_component.isSheet) {
            fill(joint.face, normal, outline, section);
            return section;
        }
        for (const auto& [from, to] : outline) {
            const double area = (to - from).norm() * _component.thickness();
            section.area += area;
            section.moment += area * (from + to) / 2;
            section.bounds.extend(from).extend(to);
        }
        return section;
    }

private:
    /// Splits the face along the outline until each part is wholly inside or outside, and keeps those inside.
    void fill(const Polygon& face, const Vec3& normal, const std::vector<Segment>& outline,
              Section& section) const {
        const double area = areaVectorOf(face).norm();
        if (area <= square(_slack))
            return;
        if (outline.empty()) {
            if (!_rays.encloses(middleOf(face), _component.mesh.triangles.size()))
                return;
            section.faces.push_back(face);
            section.area += area;
            section.moment += area * middleOf(face);
            for (const Vec3& corner : face)
                section.bounds.extend(corner);
            return;
        }
        std::vector<Segment> rest = outline;
        const auto middle = rest.begin() + std::ssize(rest) / 2;
        const Plane divider(((*middle)[1] - (*middle)[0]).cross(normal).normalized(), (*middle)[0]);
        rest.erase(middle);
        for (const Plane& side : {divider, flipped(divider)}) {
            Polygon part = face;
            clip(part, side);
            fill(part, normal, segmentsBehind(rest, side, _slack), section);
        }
    }

    const Component& _component;
    const Partition& _partition;
    const std::vector<std::vector<Scrap>>& _scraps;
    double _slack;
    RayMesh _rays;
};

} // namespace

Clipped clipToRegions(const Component& component, const Partition& partition) {
    Clipped clipped{scrapsOf(component.mesh, partition), std::vector<Section>(partition.joints.size())};
    const SectionFinder finder(component, partition, clipped.scraps);
    tbb::parallel_for(std::size_t(0), clipped.sections.size(),
                      [&](std::size_t i) { clipped.sections[i] = finder.sectionAt(partition.joints[i]); });
    return clipped;
}

} // namespace brisance::cells
