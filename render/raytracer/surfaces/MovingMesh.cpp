#include "render/raytracer/surfaces/MovingMesh.h"

#include "core/geometry/EmbreeDevice.h"

#include <embree3/rtcore.h>

namespace brisance {
namespace {

RTCRay embreeRay(const Segment& ray) {
    const Vec3f& o = ray.origin;
    const Vec3f& d = ray.direction;
    return {o.x(), o.y(), o.z(), 0, d.x(), d.y(), d.z(), ray.time, ray.reach, ~0U, 0, 0};
}

template <class Item>
void copyToBuffer(RTCGeometry geometry, RTCBufferType type, unsigned slot, RTCFormat format,
                  const std::vector<Item>& items) {
    void* buffer = rtcSetNewGeometryBuffer(geometry, type, slot, format, sizeof(Item), items.size());
    checkEmbree();
    std::ranges::copy(items, static_cast<Item*>(buffer));
}

} // namespace

MovingMesh::MovingMesh(const std::vector<std::vector<Vec3f>>& poses, std::vector<Triangle> triangles)
    : _triangles(std::move(triangles)) {
    if (_triangles.empty())
        return;
    _scene.reset(rtcNewScene(embreeDevice()), rtcReleaseScene);
    rtcSetSceneFlags(_scene.get(), RTC_SCENE_FLAG_ROBUST);
    const std::shared_ptr<RTCGeometryTy> geometry(rtcNewGeometry(embreeDevice(), RTC_GEOMETRY_TYPE_TRIANGLE),
                                                  rtcReleaseGeometry);
    rtcSetGeometryTimeStepCount(geometry.get(), unsigned(poses.size()));
    for (unsigned step = 0; step < poses.size(); ++step) {
        copyToBuffer(geometry.get(), RTC_BUFFER_TYPE_VERTEX, step, RTC_FORMAT_FLOAT3, poses[step]);
        for (const Vec3f& vertex : poses[step])
            _bounds.extend(vertex.cast<double>());
    }
    copyToBuffer(geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, _triangles);
    rtcCommitGeometry(geometry.get());
    rtcAttachGeometry(_scene.get(), geometry.get());
    rtcCommitScene(_scene.get());
    checkEmbree();
    // So that a flat mesh's box has an inside.
    const Vec3 margin = Vec3::Constant(1e-3 * _bounds.sizes().maxCoeff());
    _bounds = Box(_bounds.min() - margin, _bounds.max() + margin);
}

bool MovingMesh::mayMeet(const Segment& ray) const {
    if (empty())
        return false;
    const auto [enter, leave] = rayBoxInterval(_bounds, ray.origin, ray.direction, ray.reach);
    return enter <= leave;
}

std::optional<MovingMesh::Hit> MovingMesh::firstHit(const Segment& ray) const {
    if (!mayMeet(ray))
        return {};
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    RTCRayHit result{embreeRay(ray), {}};
    RTCHit& hit = result.hit;
    hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(_scene.get(), &context, &result);
    if (hit.geomID == RTC_INVALID_GEOMETRY_ID)
        return {};
    return Hit{result.ray.tfar, hit.primID, Vec3f(1 - hit.u - hit.v, hit.u, hit.v),
               Vec3(hit.Ng_x, hit.Ng_y, hit.Ng_z).normalized().cast<float>()};
}

bool MovingMesh::occludes(const Segment& ray) const {
    if (!mayMeet(ray))
        return false;
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    RTCRay shadow = embreeRay(ray);
    rtcOccluded1(_scene.get(), &context, &shadow);
    return shadow.tfar < 0;
}

} // namespace brisance
