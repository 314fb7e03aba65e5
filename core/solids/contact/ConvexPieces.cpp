#include "core/solids/contact/ConvexPieces.h"

#include "core/support/BulletMemory.h"

#include <LinearMath/btConvexHullComputer.h>

#include <algorithm>

namespace brisance {
namespace {

using Polygon = std::vector<Vec3>;
using Plane = Eigen::Hyperplane<double, 3>;

/// These two bound the cost of contact: up to 128 pieces, of 96 corners each.
constexpr int kMostSplits = 7;
constexpr std::size_t kMostCorners = 96;
/// Bullet's hull takes several hundred bytes a point, so more than this are thinned first.
constexpr std::size_t kMostHullPoints = 20'000;
/// A piece is convex enough if no face is deeper within its hull than this share of the body's diagonal.
constexpr double kConcavityShare = 0.02;
/// A face is square to an axis if its normal's cosine to it is over this.
constexpr double kAlignedCosine = 0.999;
/// With more shells than this, a body is split as one surface.
constexpr std::size_t kMostSeparateShells = 32;

/// The part of a polygon where sign × (x[axis] − at) is not positive.
Polygon clipped(const Polygon& polygon, int axis, double at, double sign) {
    Polygon kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Vec3& a = polygon[i];
        const Vec3& b = polygon[(i + 1) % polygon.size()];
        const double da = sign * (a[axis] - at);
        const double db = sign * (b[axis] - at);
        if (da <= 0)
            kept.push_back(a);
        if (da * db < 0)
            kept.emplace_back(a + da / (da - db) * (b - a));
    }
    return kept;
}

Vec3 middleOf(const Polygon& points) {
    Vec3 sum = Vec3::Zero();
    for (const Vec3& point : points)
        sum += point;
    return sum / double(points.size());
}

Vec3 normalOf(const Polygon& polygon) {
    return (polygon[1] - polygon[0]).cross(polygon[2] - polygon[0]).normalized();
}

/// The points that lie furthest along the directions of a Fibonacci sphere.
Polygon extremePoints(const Polygon& points) {
    Polygon extremes;
    for (std::size_t i = 0; i < kMostCorners; ++i) {
        const double z = 1 - 2 * double(i) / (kMostCorners - 1);
        const double angle = 2.399963 * double(i); // The golden angle.
        const Vec3 along(std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z);
        extremes.push_back(
            *std::ranges::max_element(points, {}, [&](const Vec3& point) { return point.dot(along); }));
    }
    return extremes;
}

struct Hull {
    explicit Hull(const Polygon& points) {
        btConvexHullComputer computer;
        computer.compute(points.front().data(), sizeof(Vec3), int(points.size()), 0, 0);
        for (int i = 0; i < computer.vertices.size(); ++i)
            corners.push_back(points[computer.original_vertex_index[i]]);
        for (int i = 0; i < computer.faces.size(); ++i) {
            const btConvexHullComputer::Edge& edge = computer.edges[computer.faces[i]];
            const Vec3& a = corners[edge.getSourceVertex()];
            const Vec3 normal = (corners[edge.getTargetVertex()] - a)
                                    .cross(corners[edge.getNextEdgeOfFace()->getTargetVertex()] - a);
            if (normal.norm() > 0)
                faces.emplace_back(normal.normalized(), a);
        }
    }

    /// How far below the hull's surface the point lies.
    double depth(const Vec3& point) const {
        double least = faces.empty() ? 0 : std::numeric_limits<double>::infinity();
        for (const Plane& face : faces)
            least = std::min(least, -face.signedDistance(point));
        return least;
    }

    Polygon corners;
    std::vector<Plane> faces;
};

/// Approximate convex decomposition: halves the surface by planes until what is left of it in each box is
/// convex enough.
class Splitter {
public:
    explicit Splitter(const Body& body)
        : _body(body), _tolerance(kConcavityShare * body.bounds.diagonal().norm()) {}

    void add(std::span<const Triangle> triangles, int splits) {
        const TriangleMesh& mesh = _body.surface.mesh;
        std::vector<Polygon> polygons;
        polygons.reserve(triangles.size());
        for (const Triangle& t : triangles)
            polygons.push_back({mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]});
        split(polygons, mesh.bounds(triangles), splits);
    }

    std::vector<Polygon> pieces;

private:
    bool isInside(const Vec3& point) const {
        return _body.rays().encloses(point, _body.surface.closedCount());
    }

    /// The polygon that lies deepest within the hull, if any is deeper than the tolerance. One that is square
    /// to an axis comes first.
    const Polygon* deepest(const Hull& hull, const std::vector<Polygon>& polygons) const {
        const Polygon* found = nullptr;
        std::pair best(false, 0.0);
        for (std::size_t i = 0; i < polygons.size(); i += polygons.size() / 2000 + 1) {
            const std::pair rank(normalOf(polygons[i]).cwiseAbs().maxCoeff() > kAlignedCosine,
                                 hull.depth(middleOf(polygons[i])));
            if (rank.second > _tolerance && rank > best) {
                best = rank;
                found = &polygons[i];
            }
        }
        return found;
    }

    /// A cup of sheets lies wholly on its hull, so its concavity shows only in the hull's middle being
    /// outside it.
    bool isEmpty(const Hull& hull) const {
        const Vec3 middle = middleOf(hull.corners);
        return hull.depth(middle) > _tolerance && !isInside(middle);
    }

    /// Along the deepest polygon if that is square to an axis, which parts floors from walls exactly.
    /// Otherwise across the longest side, off centre, where models seldom have a face.
    std::pair<int, double> chooseCut(const Polygon* deep, const Box& box) const {
        int axis = 0;
        if (deep != nullptr) {
            const Vec3 normal = normalOf(*deep);
            if (normal.cwiseAbs().maxCoeff(&axis) > kAlignedCosine)
                return {axis, (*deep)[0][axis] + 0.01 * _tolerance * normal[axis]};
        }
        box.sizes().maxCoeff(&axis);
        return {axis, box.min()[axis] + 0.4973 * box.sizes()[axis]};
    }

    void split(const std::vector<Polygon>& polygons, const Box& box, int splits) {
        Polygon points;
        for (const Polygon& polygon : polygons) {
            points.insert(points.end(), polygon.begin(), polygon.end());
            if (points.size() > kMostHullPoints)
                points = extremePoints(points);
        }
        for (int corner = 0; corner < 8; ++corner)
            if (const Vec3 point = box.corner(Box::CornerType(corner));
                isInside(point + 1e-4 * (box.center() - point)))
                points.push_back(point);
        if (points.size() < 3)
            return;
        Hull hull(points);
        if (hull.corners.size() > kMostCorners)
            hull = Hull(extremePoints(hull.corners));
        const Polygon* deep = deepest(hull, polygons);
        if (splits == 0 || (deep == nullptr && !isEmpty(hull)))
            return pieces.push_back(hull.corners);

        Box tight;
        for (const Vec3& point : points)
            tight.extend(point);
        const auto [axis, at] = chooseCut(deep, tight);
        for (const double sign : {1.0, -1.0}) {
            std::vector<Polygon> half;
            for (const Polygon& polygon : polygons)
                if (Polygon part = clipped(polygon, axis, at, sign); part.size() >= 3)
                    half.push_back(std::move(part));
            Box halfBox = tight;
            (sign > 0 ? halfBox.max() : halfBox.min())[axis] = at;
            split(half, halfBox, splits - 1);
        }
    }

    const Body& _body;
    double _tolerance;
};

} // namespace

std::vector<std::vector<Vec3>> convexPieces(const Body& body) {
    makeBulletThrow();
    const Surface& surface = body.surface;
    const auto isCavity = [&](const Surface::Shell& shell) {
        return surface.mesh.signedVolume(surface.trianglesOf(shell)) < 0;
    };
    Splitter splitter(body);
    if (surface.shells.size() > kMostSeparateShells || std::ranges::any_of(surface.shells, isCavity)) {
        splitter.add(surface.mesh.triangles, kMostSplits);
    } else {
        const int splits = kMostSplits - int(std::bit_width(surface.shells.size() / 2));
        for (const Surface::Shell& shell : surface.shells)
            splitter.add(surface.trianglesOf(shell), splits);
        if (!surface.sheets().empty())
            splitter.add(surface.sheets(), splits);
    }
    return std::move(splitter.pieces);
}

} // namespace brisance
