#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"

#include <optional>

namespace brisance {

/// Turns the cursor's travel into a move in the world.
class MoveDrag {
public:
    /// By an arrow of the gizmo at `origin`.
    static MoveDrag alongAxis(const OrbitCamera& camera, const Pixel& cursor, const Vec3& origin, int axis);
    /// By the point of a shape under the cursor: over the ground, or upright when the ground is seen edge on.
    static MoveDrag freely(const OrbitCamera& camera, const Pixel& cursor, const Vec3& grabbed);

    /// Within the plane that is normal to that axis.
    static MoveDrag across(const OrbitCamera& camera, const Pixel& cursor, const Vec3& through, int axis);

    /// `start` moved as the cursor has. What moves is rounded to a multiple of `snap`. Nothing beyond the
    /// horizon.
    std::optional<Vec3> moved(const Vec3& start, const Ray& cursor, double snap) const;

private:
    MoveDrag(const Ray& cursor, const Vec3& normal, const Vec3& through, const Vec3& freeAxes);

    Eigen::Hyperplane<double, 3> _plane;
    Vec3 _grabbed;
    Vec3 _freeAxes; ///< 1 along each axis that may move.
};

} // namespace brisance
