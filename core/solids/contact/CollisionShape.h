#pragma once // Internal: see app/api.

#include "core/solids/bodies/Body.h"

class btCollisionShape;
class btTriangleMesh;

namespace brisance {

/// A body as Bullet collides it. Bullet wants the axes of inertia as a body's own, so its space may be
/// turned.
class CollisionShape {
public:
    explicit CollisionShape(const Body& body);
    CollisionShape(CollisionShape&&) noexcept;
    CollisionShape& operator=(CollisionShape&&) noexcept;
    ~CollisionShape();

    btCollisionShape* get() const { return _parts.back().get(); }

    Quaternion bodyFromShape = Quaternion::Identity();
    Vec3 inertia{0, 0, 0};
    /// How far a rigid body may sink into another in one step, m: well short of halfway through, beyond which
    /// it would be pushed out on the wrong side of a sheet.
    double tolerance = 0;
    /// By how much it is too large, m. Its margin thickens a sheet, which must not be lifted by that.
    double oversize = 0;

private:
    bool addPrimitive(const Body& body);
    void addTriangles(const Body& body);
    void addConvexPieces(const Body& body);
    void addFragment(const Body& body);
    Eigen::Matrix3d takePrincipalAxes(const Body& body);

    std::unique_ptr<btTriangleMesh> _triangles;
    std::vector<std::unique_ptr<btCollisionShape>> _parts; ///< The whole comes last.
};

} // namespace brisance
