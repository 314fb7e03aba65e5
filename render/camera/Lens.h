#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"

namespace brisance {

/// A camera as the ray tracer uses it: in floats, from renderOrigin.
struct Lens {
    Vec3f eye;
    Vec3f forward;
    Vec3f right;
    Vec3f up;
    Eigen::Vector2f size;
    float focal; ///< Pixels.

    static Lens of(const OrbitCamera& camera, const Vec3& origin) {
        return {(camera.eye() - origin).cast<float>(),
                camera.forward().cast<float>(),
                camera.right().cast<float>(),
                camera.up().cast<float>(),
                camera.size.cast<float>(),
                float(camera.focalPixels())};
    }

    /// `part` of the way to another, which is close to it. It may be negative.
    Lens toward(const Lens& other, float part) const {
        const auto mix = [&](const Vec3f& a, const Vec3f& b) -> Vec3f { return a + part * (b - a); };
        return {mix(eye, other.eye),
                mix(forward, other.forward).normalized(),
                mix(right, other.right).normalized(),
                mix(up, other.up).normalized(),
                size,
                focal + part * (other.focal - focal)};
    }

    /// `place` is in pixels from the top left.
    Vec3f aim(const Eigen::Vector2f& place) const {
        return (focal * forward + (place.x() - size.x() / 2) * right - (place.y() - size.y() / 2) * up)
            .normalized();
    }

    /// Of what lies that way from the eye: from 0 to 1, rightward and upward.
    Eigen::Vector2f project(const Vec3f& offset) const {
        const float scale = focal / std::max(offset.dot(forward), 1e-4F * offset.norm());
        return Eigen::Vector2f(0.5F, 0.5F) +
               scale * Eigen::Vector2f(offset.dot(right), offset.dot(up)).cwiseQuotient(size);
    }
};

} // namespace brisance
