#include "core/solids/cells/Partition.h"

#include "core/stage/Brickwork.h"
#include "core/support/Random.h"

#include <tbb/parallel_for.h>

namespace brisance::cells {
namespace {

/// A square on the plane that covers all of the box's section.
Polygon squareOn(const Plane& plane, const Box& box) {
    const Vec3 middle = plane.projection(box.center());
    const Vec3 u = box.diagonal().norm() * plane.normal().unitOrthogonal();
    const Vec3 v = plane.normal().cross(u);
    return {middle - u - v, middle + u - v, middle + u + v, middle - u + v};
}

std::vector<Plane> sidesOf(const Box& box) {
    std::vector<Plane> sides;
    for (int axis = 0; axis < 3; ++axis) {
        sides.emplace_back(-Vec3::Unit(axis), box.min());
        sides.emplace_back(Vec3::Unit(axis), box.max());
    }
    return sides;
}

/// A box, cut down by one plane after another.
class Polytope {
public:
    static constexpr int kSide = -1;
    struct Face {
        Plane plane;
        Polygon polygon;
        int neighbour;
    };

    explicit Polytope(const Box& box) : _box(box) {
        for (const Plane& side : sidesOf(box))
            add(side, kSide);
    }

    /// Returns whether it lost anything.
    bool cut(const Plane& plane, int neighbour) {
        const auto crosses = [&](const Face& face) {
            return std::ranges::any_of(face.polygon,
                                       [&](const Vec3& p) { return plane.signedDistance(p) > 0; });
        };
        if (std::ranges::none_of(faces, crosses))
            return false;
        add(plane, neighbour);
        return true;
    }

    std::vector<Face> faces;

private:
    void add(const Plane& plane, int neighbour) {
        Polygon made = squareOn(plane, _box);
        for (Face& face : faces) {
            clip(made, face.plane);
            clip(face.polygon, plane);
        }
        faces.push_back({plane, std::move(made), neighbour});
        std::erase_if(faces, [](const Face& face) { return face.polygon.empty(); });
    }

    Box _box;
};

Polytope voronoiCell(int own, const std::vector<Vec3>& seeds, const Eigen::Matrix3d& metric,
                     const Box& bounds) {
    const auto squaredDistance = [&](const Vec3& point) {
        return (point - seeds[own]).dot(metric * (point - seeds[own]));
    };
    std::vector<std::pair<double, int>> others;
    for (int i = 0; i < int(seeds.size()); ++i)
        if (seeds[i] != seeds[own])
            others.emplace_back(squaredDistance(seeds[i]), i);
    // The nearest few shape it, and most of the rest are then out of reach.
    constexpr std::ptrdiff_t nearest = 40;
    std::ranges::partial_sort(others, others.begin() + std::min(nearest, std::ssize(others)));
    Polytope cell(bounds);
    double squaredRadius = std::numeric_limits<double>::infinity();
    for (const auto& [squared, i] : others) {
        if (squared > 4 * squaredRadius ||
            !cell.cut({(metric * (seeds[i] - seeds[own])).normalized(), (seeds[i] + seeds[own]) / 2}, i))
            continue;
        squaredRadius = 0;
        for (const Polytope::Face& face : cell.faces)
            for (const Vec3& corner : face.polygon)
                squaredRadius = std::max(squaredRadius, squaredDistance(corner));
    }
    return cell;
}

/// Head joints lie this far off round places, in metres, so that none is in the plane of a modelled face.
constexpr double kJointNudge = 3.7e-4;
/// A block is up to this many strips tall, each with ends of its own.
constexpr int kMostStrips = 3;

/// The places at which one strip is divided along an axis, with both ends.
std::vector<double> headJoints(double low, double high, int bricks, int course, Random row, Random& strip) {
    const double length = bricks * double(kStretcher);
    if (high - low < 1.5 * length)
        return {low, high};
    const double first =
        std::floor(low / kStretcher) - 1 - std::floor(row.uniform() * bricks) - 0.5 * (course & 1);
    std::vector<double> joints{low};
    for (int i = 1; i <= int((high - low) / length) + 2; ++i) {
        const double tooth = bricks > 2 ? std::floor(2 * strip.uniform()) : 0;
        joints.push_back(std::clamp((first + i * bricks + tooth) * kStretcher + kJointNudge, low, high));
    }
    joints.push_back(high);
    return joints;
}

/// Adds their joint, if the second box lies against the first one's high side along that axis.
void addJoint(Partition& partition, int first, int second, int axis) {
    const Box& from = partition.regions[first].bounds;
    const Box shared = from.intersection(partition.regions[second].bounds);
    const Vec3 u = shared.sizes().cwiseProduct(Vec3::Unit((axis + 1) % 3));
    const Vec3 v = shared.sizes().cwiseProduct(Vec3::Unit((axis + 2) % 3));
    if (!shared.isEmpty() && shared.min()[axis] == from.max()[axis] && u.sum() > 0 && v.sum() > 0)
        partition.joints.push_back(
            {first, second, {shared.min(), shared.min() + u, shared.max(), shared.min() + v}});
}

} // namespace

Partition voronoi(const std::vector<Vec3>& seeds, const Eigen::Matrix3d& metric, const Box& bounds) {
    const auto count = int(seeds.size());
    Partition partition{std::vector<Partition::Region>(count), {}, count};
    std::vector<std::vector<Partition::Joint>> joints(count);
    tbb::parallel_for(0, count, [&](int i) {
        Partition::Region& region = partition.regions[i];
        region.cell = i;
        for (Polytope::Face& face : voronoiCell(i, seeds, metric, bounds).faces) {
            for (const Vec3& corner : face.polygon)
                region.bounds.extend(corner);
            if (face.neighbour != Polytope::kSide)
                region.planes.push_back(face.plane);
            if (face.neighbour > i)
                joints[i].push_back({i, face.neighbour, std::move(face.polygon)});
        }
    });
    for (std::vector<Partition::Joint>& some : joints)
        std::ranges::move(some, std::back_inserter(partition.joints));
    return partition;
}

Partition masonry(const Box& bounds, double size, std::uint64_t seed) {
    // Blocks are longer than they are tall, as bricks are.
    const int bricks = std::max(1, int(std::lround(1.3 * size / kStretcher)));
    const int courses = std::max(1, int(std::lround(size * size / (bricks * kStretcher * kCourse))));
    const int stripCourses = (courses + kMostStrips - 1) / kMostStrips;
    const int strips = std::max(1, int(std::lround(double(courses) / stripCourses)));
    const auto heightOf = [](int course) { return (course - double(kCourseOffset)) * kCourse; };

    Partition partition;
    int below = 0;
    int firstCell = 0;
    int course = int(std::floor(bounds.min().z() / kCourse + kCourseOffset));
    for (int strip = 0; heightOf(course) < bounds.max().z(); ++strip, course += stripCourses) {
        firstCell = strip % strips == 0 ? partition.cellCount : firstCell;
        Random random(seed, strip);
        std::array<std::vector<double>, 2> cuts;
        for (int axis = 0; axis < 2; ++axis)
            cuts[axis] = headJoints(bounds.min()[axis], bounds.max()[axis], bricks, course,
                                    Random(~seed, 2 * (strip / strips) + axis), random);
        const auto start = int(partition.regions.size());
        partition.cellCount = firstCell;
        for (std::size_t y = 1; y < cuts[1].size(); ++y) {
            for (std::size_t x = 1; x < cuts[0].size(); ++x, ++partition.cellCount) {
                const Box box(Vec3(cuts[0][x - 1], cuts[1][y - 1], heightOf(course)),
                              Vec3(cuts[0][x], cuts[1][y], heightOf(course + stripCourses)));
                if (box.volume() > 0)
                    partition.regions.push_back({sidesOf(box), box, partition.cellCount});
            }
        }
        for (int second = start; second < int(partition.regions.size()); ++second)
            for (int first = below; first < second; ++first)
                for (const int axis : {0, 1, 2})
                    addJoint(partition, first, second, axis);
        below = start;
    }
    return partition;
}

} // namespace brisance::cells
