#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

using Ray = Eigen::ParametrizedLine<double, 3>;
using Pixel = Eigen::Vector2d; ///< From the view's top left corner.

/// The viewport's camera: it turns about a target, with Z up unless it is rolled.
struct OrbitCamera {
    Vec3 target{0, 0, 0};
    double distance = 30;
    double azimuth = -18; ///< Degrees. At 0 it looks along +Y.
    double elevation = 14;
    Pixel size{800, 600};
    double fieldOfView = 32; ///< Vertical, in degrees.
    double roll = 0;         ///< Degrees, as Camera::roll.

    /// The view of a still camera, whose sensor spans the width.
    static OrbitCamera through(const Camera& camera, const Pixel& size);
    /// A camera that shows this view's width.
    Camera toCamera() const;
    double focalPixels() const;

    Vec3 forward() const;
    Vec3 right() const;
    Vec3 up() const;
    Vec3 eye() const { return target - distance * forward(); }

    Ray rayThrough(const Pixel& pixel) const;
    Pixel project(const Vec3& point) const;
    /// Whether the point is ahead of the eye, and so has a projection.
    bool faces(const Vec3& point) const;
    /// The length that one pixel covers at the point's depth.
    double pixelSize(const Vec3& point) const;

    void orbit(const Pixel& drag);
    void pan(const Pixel& drag);
    void zoom(double factor);
    /// Keeps its direction, and moves so that the box fills the view.
    void frame(const Box& box);
    bool operator==(const OrbitCamera&) const = default;
};

/// The camera that render.camera names, or else the first; null if there is none. Throws InputError.
const Camera* renderingCamera(const Scene& scene);
/// What is seen when there is none.
OrbitCamera cameraFraming(const Scene& scene);
/// The view of either, at the first frame. CameraPath follows one that moves.
OrbitCamera renderCamera(const Scene& scene);

} // namespace brisance
