#pragma once // Internal: see app/api.

#include "core/stage/RayLibrary.h"
#include "render/camera/OrbitCamera.h"
#include "render/contents/Arrangement.h"

namespace brisance {

/// A point on a surface.
struct Spot {
    Vec3 point{0, 0, 0};
    Vec3 normal{0, 0, 1}; ///< On the side that it was seen from.
};

struct Pick {
    Item item;
    Spot spot;
};

/// The nearest shape on the ray.
std::optional<Pick> pickShape(const std::vector<ShownShape>& shapes, RayLibrary& library, const Ray& ray);

/// Where the ray meets the plane that lies across that axis, if it does.
std::optional<Spot> pickPlane(int axis, double position, const Ray& ray);

/// The items whose middle, or some of whose corners, show within that part of the view.
std::vector<Item> pickWithin(const std::vector<ShownShape>& shapes, const OrbitCamera& camera,
                             const Eigen::AlignedBox2d& area);

} // namespace brisance
