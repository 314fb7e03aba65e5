#include "core/solids/cells/Patterns.h"

#include "core/geometry/RayMesh.h"
#include "core/stage/Brickwork.h"
#include "core/support/Random.h"

#include <Eigen/Eigenvalues>

namespace brisance::cells {
namespace {

/// Splinters are this many times as long as they are wide.
constexpr double kGrainStretch = 7;
/// One seed in this many starts a knot of so many, that share of a cell's size apart. They make the chips.
constexpr int kKnotEvery = 20;
constexpr int kKnotSeeds = 6;
constexpr double kKnotSpread = 0.25;
/// Glass this thin for its width is a pane.
constexpr double kPaneThinness = 0.1;
/// A pane has this many rays for each ring, so that its shards are daggers.
constexpr double kRaysPerRing = 4;
/// The rings' radii go as their numbers to this power.
constexpr double kRingGrowth = 1.6;
/// Masonry is laid over the whole box around a component. Where that would take more blocks, it is not.
constexpr double kMostBlocks = 30000;

Box extentAlong(const Eigen::Matrix3d& axes, const TriangleMesh& mesh) {
    Box extent;
    for (const Vec3& vertex : mesh.vertices)
        extent.extend(axes.transpose() * vertex);
    return extent;
}

/// Throughout a stout solid, and else midway through its skin.
std::vector<Vec3> scatteredSeeds(const Component& component, int count, double size, Random& random) {
    const TriangleMesh& mesh = component.mesh;
    std::vector<double> areaSoFar;
    areaSoFar.reserve(mesh.triangles.size());
    double area = 0;
    for (const Triangle& t : mesh.triangles)
        areaSoFar.push_back(area += mesh.areaVector(t).norm());
    const bool isStout = !component.isSheet && component.thickness() > size;
    const RayMesh rays = isStout ? RayMesh(mesh.vertices, mesh.triangles) : RayMesh();
    const Box bounds = mesh.bounds();

    std::vector<Vec3> seeds;
    Vec3 normal = Vec3::Zero();
    const auto draw = [&]() -> Vec3 {
        constexpr int tries = 50;
        normal.setZero();
        for (int i = 0; isStout && i < tries; ++i)
            if (Vec3 point = bounds.min() + bounds.sizes().cwiseProduct(random.inUnitCube());
                rays.encloses(point, mesh.triangles.size()))
                return point;
        const Triangle& t =
            mesh.triangles[std::ranges::lower_bound(areaSoFar, area * random.uniform()) - areaSoFar.begin()];
        const Vec3 weights = Vec3{random.exponential(), random.exponential(), random.exponential()};
        normal = mesh.areaVector(t).normalized();
        const double depth = component.isSheet ? 0 : component.thickness() * (0.35 + 0.3 * random.uniform());
        return (weights[0] * mesh.vertices[t[0]] + weights[1] * mesh.vertices[t[1]] +
                weights[2] * mesh.vertices[t[2]]) /
                   weights.sum() -
               depth * normal;
    };
    for (int i = 0; i < count; ++i) {
        const int inKnot = (i + 1) % kKnotEvery - (kKnotEvery - kKnotSeeds);
        if (inKnot <= 0) {
            seeds.push_back(draw());
            continue;
        }
        const Vec3 offset = kKnotSpread * size * Vec3{random.normal(), random.normal(), random.normal()};
        seeds.emplace_back(seeds[i - inKnot] + offset - offset.dot(normal) * normal);
    }
    return seeds;
}

/// Seeds on a polar lattice, whose cells are parted by rays and by chords of rings.
std::vector<Vec3> cobwebSeeds(const Eigen::Matrix3d& axes, const Box& extent, int count,
                              const Eigen::ParametrizedLine<double, 3>& blow, Random& random) {
    Vec3 focus = axes.transpose() * blow.origin();
    if (const Vec3 way = axes.transpose() * blow.direction(); std::abs(way.x()) > 1e-3)
        focus += (extent.center().x() - focus.x()) / way.x() * way;
    constexpr double outermost = 0.35;
    focus = focus.cwiseMax(extent.center() - outermost * extent.sizes())
                .cwiseMin(extent.center() + outermost * extent.sizes());
    focus.x() = extent.center().x();
    const double reach = (extent.max() - focus).cwiseMax(focus - extent.min()).norm();
    const int rings = std::max(2, int(std::sqrt(1.3 * count / kRaysPerRing)));
    const int rays = std::max(5, int(1.3 * count / rings));
    std::vector<Vec3> seeds;
    for (int ray = 0; ray < rays; ++ray) {
        const double angle = 2 * kPi * (ray + 0.8 * random.uniform()) / rays;
        for (int ring = 0; ring < rings; ++ring) {
            // Neighbours' rings are a little out of step. More would bend the rays.
            const double radius =
                reach * std::pow((ring + 0.6) / rings, kRingGrowth) * (1 + 1.2 * random.normal() / rays);
            const Vec3 seed = focus + radius * Vec3(0, std::cos(angle), std::sin(angle));
            if (extent.exteriorDistance(seed) < reach / rings)
                seeds.emplace_back(axes * seed);
        }
    }
    return seeds;
}

} // namespace

Eigen::Matrix3d principalAxes(const TriangleMesh& mesh) {
    // Most of a surface faces along its thinnest direction, and least along its longest.
    Eigen::Matrix3d facing = Eigen::Matrix3d::Zero();
    for (const Triangle& t : mesh.triangles)
        facing -= mesh.areaVector(t) * mesh.areaVector(t).normalized().transpose();
    // Where that does not decide, as within a sheet, the box around it does.
    facing +=
        1e-3 * std::abs(facing.trace()) *
        Eigen::Matrix3d(mesh.bounds().sizes().normalized().cwiseProduct(Vec3(1.02, 1.01, 1)).asDiagonal());
    return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(facing).eigenvectors();
}

double cellsIn(const Component& component, double size) {
    return component.isSheet
               ? component.area / square(size)
               : std::max(component.area / (2 * square(size)) - 1, component.volume / std::pow(size, 3));
}

Partition partitionFor(const Component& component, double size,
                       const Eigen::ParametrizedLine<double, 3>& blow, std::uint64_t seed) {
    const Box tight = component.mesh.bounds();
    const Vec3 margin = Vec3::Constant(0.01 * tight.diagonal().norm());
    const Box bounds(tight.min() - margin, tight.max() + margin);
    const auto count = int(std::lround(cellsIn(component, size)));
    if (count < 2)
        return {{{{}, bounds, 0}}, {}, 1};
    if (component.material == Material::Brick && tight.sizes().maxCoeff() > kShortestWall &&
        (tight.sizes().array() / size + 1).prod() < kMostBlocks)
        return masonry(bounds, size, seed);

    Random random(seed, 0);
    const Eigen::Matrix3d axes = principalAxes(component.mesh);
    Eigen::Matrix3d metric = Eigen::Matrix3d::Identity();
    if (const Box extent = extentAlong(axes, component.mesh);
        component.material == Material::Glass && extent.sizes().x() < kPaneThinness * extent.sizes().y())
        return voronoi(cobwebSeeds(axes, extent, count, blow, random), metric, bounds);
    if (component.material == Material::Wood)
        metric -= (1 - 1 / square(kGrainStretch)) * axes.col(2) * axes.col(2).transpose();
    return voronoi(scatteredSeeds(component, count, size, random), metric, bounds);
}

} // namespace brisance::cells
