#include "ui/tools/MoveDrag.h"

namespace brisance {
namespace {

/// The sine of the ray's angle to the ground, below which a pixel covers too much of it to drag over.
constexpr double kMinGroundSine = 0.15;
/// Near the horizon a drag would throw the item this many times further away than it was, and is ignored.
constexpr double kMaxDistanceRatio = 50;

} // namespace

MoveDrag::MoveDrag(const Ray& cursor, const Vec3& normal, const Vec3& through, const Vec3& freeAxes)
    : _plane(normal.normalized(), through), _grabbed(cursor.intersectionPoint(_plane)), _freeAxes(freeAxes) {}

MoveDrag MoveDrag::alongAxis(const OrbitCamera& camera, const Pixel& cursor, const Vec3& origin, int axis) {
    Vec3 facing = origin - camera.eye();
    facing[axis] = 0;
    return {camera.rayThrough(cursor), facing, origin, Vec3::Unit(axis)};
}

MoveDrag MoveDrag::freely(const OrbitCamera& camera, const Pixel& cursor, const Vec3& grabbed) {
    const Ray ray = camera.rayThrough(cursor);
    int fixed = 2;
    if (std::abs(ray.direction().z()) < kMinGroundSine)
        ray.direction().cwiseAbs().maxCoeff(&fixed);
    return across(camera, cursor, grabbed, fixed);
}

MoveDrag MoveDrag::across(const OrbitCamera& camera, const Pixel& cursor, const Vec3& through, int axis) {
    return {camera.rayThrough(cursor), Vec3::Unit(axis), through, Vec3::Ones() - Vec3::Unit(axis)};
}

std::optional<Vec3> MoveDrag::moved(const Vec3& start, const Ray& cursor, double snap) const {
    const double reach = cursor.intersectionParameter(_plane);
    if (!(reach > 0 && reach < kMaxDistanceRatio * (_grabbed - cursor.origin()).norm()))
        return {};
    const Vec3 free = start + cursor.pointAt(reach) - _grabbed;
    return Vec3(
        (_freeAxes.array() > 0).select(free.unaryExpr([&](double x) { return roundedTo(x, snap); }), start));
}

} // namespace brisance
