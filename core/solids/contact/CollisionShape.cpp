#include "core/solids/contact/CollisionShape.h"

#include "core/geometry/PieceShape.h"
#include "core/solids/contact/BulletTypes.h"
#include "core/solids/contact/ConvexPieces.h"
#include "core/support/BulletMemory.h"

#include <Eigen/Eigenvalues>

namespace brisance {
namespace {

/// Bullet rounds convex shapes by a margin, 4 cm unless told otherwise. This one is too small to see at any
/// scale.
double marginFor(const Body& body) {
    constexpr double shareOfRadius = 0.002;
    constexpr double most = 0.004; // m
    return std::min(shareOfRadius * body.radius, most);
}

/// Volume over area: half a plate's thickness, and less for a stouter shape. A sheet has only its margin.
double halfThicknessOf(const Body& body) {
    const TriangleMesh& mesh = body.surface.mesh;
    return std::max(std::abs(mesh.signedVolume(body.surface.closed())) / (mesh.area(mesh.triangles) + 1e-30),
                    body.fragment ? body.fragment->skin : marginFor(body));
}

} // namespace

CollisionShape::CollisionShape(const Body& body) : tolerance(body.isRigid() ? halfThicknessOf(body) / 2 : 0) {
    makeBulletThrow();
    inertia = body.inertia.diagonal();
    if (body.isRigid() && !body.surface.sheets().empty())
        oversize = body.fragment ? body.fragment->skin : marginFor(body);
    // A blow should find what can break just touching. The cells that share it depend on how deep it is.
    if (body.feelsBlows)
        tolerance = std::min(tolerance, body.fragment->skin);
    // A loose part of a file may be concave, and hold others.
    constexpr std::size_t trianglesOfABox = 12;
    if (body.fragment && (body.object().motion != Motion::Rigid || body.feelsBlows ||
                          body.surface.mesh.triangles.size() <= trianglesOfABox))
        addFragment(body);
    else if (addPrimitive(body))
        return;
    else if (body.isRigid())
        addConvexPieces(body);
    else
        addTriangles(body);
}

CollisionShape::CollisionShape(CollisionShape&&) noexcept = default;
CollisionShape& CollisionShape::operator=(CollisionShape&&) noexcept = default;
CollisionShape::~CollisionShape() = default;

bool CollisionShape::addPrimitive(const Body& body) {
    const Shape& shape = body.object().shape;
    const Vec3 scale = body.object().scale.cwiseAbs();
    const bool round = scale.x() == scale.y();
    if (shape.type == ShapeType::Sphere && round && scale.x() == scale.z()) {
        _parts.push_back(std::make_unique<btSphereShape>(shape.radius * scale.x()));
        return true;
    }
    if (shape.type == ShapeType::Cuboid)
        _parts.push_back(std::make_unique<btBoxShape>(toBullet(body.bounds.max())));
    else if (shape.type == ShapeType::Cylinder && round)
        _parts.push_back(std::make_unique<btCylinderShapeZ>(
            toBullet(scale.cwiseProduct(Vec3(shape.radius, shape.radius, shape.height / 2)))));
    else
        return false;
    _parts.back()->setMargin(std::min(marginFor(body), body.bounds.max().minCoeff() / 4));
    return true;
}

void CollisionShape::addTriangles(const Body& body) {
    const std::vector<Vec3>& at = body.surface.mesh.vertices;
    _triangles = std::make_unique<btTriangleMesh>();
    for (const Triangle& t : body.surface.mesh.triangles)
        _triangles->addTriangle(toBullet(at[t[0]]), toBullet(at[t[1]]), toBullet(at[t[2]]));
    // Bullet's quantised tree numbers its triangles in 21 bits.
    _parts.push_back(
        std::make_unique<btBvhTriangleMeshShape>(_triangles.get(), _triangles->getNumTriangles() < 1 << 21));
}

Eigen::Matrix3d CollisionShape::takePrincipalAxes(const Body& body) {
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal(body.inertia);
    Eigen::Matrix3d axes = principal.eigenvectors();
    axes.col(2) = axes.col(0).cross(axes.col(1));
    bodyFromShape = Quaternion(axes);
    inertia = principal.eigenvalues().cwiseMax(1e-6 * principal.eigenvalues().maxCoeff());
    return axes;
}

void CollisionShape::addFragment(const Body& body) {
    const Eigen::Matrix3d axes = takePrincipalAxes(body);
    for (const std::vector<Vec3>& corners : body.fragment->hulls) {
        auto hull = std::make_unique<btConvexHullShape>();
        for (const Vec3& corner : corners)
            hull->addPoint(toBullet(Vec3(axes.transpose() * corner)), false);
        hull->setMargin(body.fragment->skin);
        hull->recalcLocalAabb();
        _parts.push_back(std::move(hull));
    }
    if (_parts.size() == 1)
        return;
    auto whole = std::make_unique<btCompoundShape>();
    for (const auto& hull : _parts)
        whole->addChildShape(btTransform::getIdentity(), hull.get());
    _parts.push_back(std::move(whole));
}

void CollisionShape::addConvexPieces(const Body& body) {
    const Eigen::Matrix3d axes = takePrincipalAxes(body);

    const double margin = marginFor(body);
    auto whole = std::make_unique<btCompoundShape>();
    for (const std::vector<Vec3>& corners : convexPieces(body)) {
        Box bounds;
        for (const Vec3& corner : corners)
            bounds.extend(corner);
        // Drawn in by the margin, so that bodies modelled touching start just touching.
        const Vec3 shrink = (1 - 2 * margin / bounds.sizes().array().max(2 * margin)).max(0.5);
        auto hull = std::make_unique<btConvexHullShape>();
        for (const Vec3& corner : corners)
            hull->addPoint(toBullet(Vec3(axes.transpose() * (corner - bounds.center()).cwiseProduct(shrink))),
                           false);
        hull->setMargin(margin);
        hull->recalcLocalAabb();
        whole->addChildShape(
            btTransform(btQuaternion::getIdentity(), toBullet(Vec3(axes.transpose() * bounds.center()))),
            hull.get());
        _parts.push_back(std::move(hull));
    }
    _parts.push_back(std::move(whole));
}

} // namespace brisance
