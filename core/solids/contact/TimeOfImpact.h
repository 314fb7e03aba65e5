#pragma once // Internal: see app/api.

#include "core/solids/contact/BulletTypes.h"

#include <optional>

namespace brisance {

/// A body's path over a step, at constant velocity and spin. Times along it run from 0 to 1.
struct BodyPath {
    btTransform start = btTransform::getIdentity();
    btVector3 translation{0, 0, 0};
    btVector3 rotation{0, 0, 0}; ///< The axis, as long as the angle.

    btTransform at(double time) const;
    /// Ends the path at that time.
    void shorten(double time) {
        translation *= time;
        rotation *= time;
    }
};

struct SweptShape {
    const btCollisionShape& shape;
    const BodyPath& path;
};

struct Touch {
    double time;
    btVector3 normal; ///< Toward the first shape.
    /// Moves the first shape out of any overlap that it has gathered, until it just touches.
    btVector3 lift;
};

/// If the two would come to overlap by more than `tolerance` metres, and by more than they do at the start,
/// when they first touch. So a body may slide or roll along another.
///
/// `moving` must be convex, or a compound of convex shapes. `other` may also be a triangle mesh or a plane.
std::optional<Touch> timeOfImpact(const SweptShape& moving, const SweptShape& other, double tolerance);

} // namespace brisance
