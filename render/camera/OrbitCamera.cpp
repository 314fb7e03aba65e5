#include "render/camera/OrbitCamera.h"
#include "core/stage/CameraTrack.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <algorithm>

namespace brisance {
namespace {

constexpr double kOrbitDegreesPerPixel = 0.35;
/// A framed box fills the view but for this margin.
constexpr double kFramingMargin = 1.05;

} // namespace

OrbitCamera OrbitCamera::through(const Camera& camera, const Pixel& size) {
    const Vec3 ahead = camera.target - camera.position;
    return {camera.target,
            ahead.norm(),
            std::atan2(-ahead.x(), ahead.y()) / kRadiansPerDegree,
            std::atan2(-ahead.z(), ahead.head<2>().norm()) / kRadiansPerDegree,
            size,
            2 * std::atan(camera.sensor / 2 / camera.lens * size.y() / size.x()) / kRadiansPerDegree,
            camera.roll};
}

Camera OrbitCamera::toCamera() const {
    return {"", eye(), target, std::max(4.0, Camera::kSensorWidth * focalPixels() / size.x()), roll};
}

double OrbitCamera::focalPixels() const {
    return size.y() / 2 / std::tan(fieldOfView / 2 * kRadiansPerDegree);
}

Vec3 OrbitCamera::forward() const {
    return rotationFromEuler({-elevation, 0, azimuth}) * Vec3::UnitY();
}

Vec3 OrbitCamera::right() const {
    const Vec3 level = rotationFromEuler({0, 0, azimuth}) * Vec3::UnitX();
    return roll == 0 ? level : Eigen::AngleAxisd(-roll * kRadiansPerDegree, forward()) * level;
}

Ray OrbitCamera::rayThrough(const Pixel& pixel) const {
    const Pixel offset = pixel - size / 2;
    return {eye(), (focalPixels() * forward() + offset.x() * right() - offset.y() * up()).normalized()};
}

Pixel OrbitCamera::project(const Vec3& point) const {
    const Vec3 offset = point - eye();
    return size / 2 + Pixel(offset.dot(right()), -offset.dot(up())) / pixelSize(point);
}

double OrbitCamera::pixelSize(const Vec3& point) const {
    return std::max((point - eye()).dot(forward()), 1e-3 * distance) / focalPixels();
}

void OrbitCamera::orbit(const Pixel& drag) {
    azimuth -= kOrbitDegreesPerPixel * drag.x();
    elevation = std::clamp(elevation + kOrbitDegreesPerPixel * drag.y(), -90.0, 90.0);
}

void OrbitCamera::pan(const Pixel& drag) {
    target += pixelSize(target) * (drag.y() * up() - drag.x() * right());
}

void OrbitCamera::zoom(double factor) {
    distance = std::clamp(distance * factor, 1e-4, 1e8);
}

void OrbitCamera::frame(const Box& box) {
    if (box.isEmpty())
        return;
    target = box.center();
    distance = 1e-4;
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 offset = box.corner(Box::CornerType(corner)) - target;
        const double reach =
            std::max(std::abs(offset.dot(right())) / size.x(), std::abs(offset.dot(up())) / size.y());
        distance = std::max(distance, 2 * kFramingMargin * reach * focalPixels() - offset.dot(forward()));
    }
}

const Camera* renderingCamera(const Scene& scene) {
    std::vector<std::string> names;
    for (const Camera& camera : scene.cameras) {
        if (scene.render.camera.empty() || camera.name == scene.render.camera)
            return &camera;
        names.push_back(camera.name);
    }
    if (!scene.render.camera.empty())
        throw InputError("render.camera: there is no camera named " + inQuotes(scene.render.camera) +
                         (names.empty()
                              ? "."
                              : "; did you mean " + inQuotes(nearestName(scene.render.camera, names)) + "?"));
    return nullptr;
}

OrbitCamera renderCamera(const Scene& scene) {
    const Camera* camera = renderingCamera(scene);
    return camera == nullptr ? cameraFraming(scene)
                             : OrbitCamera::through(cameraAt(*camera, scene.time, 0),
                                                    {scene.render.width, scene.render.height});
}

OrbitCamera cameraFraming(const Scene& scene) {
    const Pixel size(scene.render.width, scene.render.height);
    // A blast on the ground fills about the lower half of its domain.
    Box view(scene.domain.min, scene.domain.max);
    if (scene.domain.hasGround())
        view.max().z() = view.center().z();
    OrbitCamera camera{.elevation = 6, .size = size};
    camera.frame(view);
    return camera;
}

Vec3 OrbitCamera::up() const {
    return right().cross(forward());
}

bool OrbitCamera::faces(const Vec3& point) const {
    return (point - eye()).dot(forward()) > 1e-3 * distance;
}

} // namespace brisance
