#include "core/geometry/RayMesh.h"

#include "core/geometry/EmbreeDevice.h"

#include <embree3/rtcore.h>

#include <algorithm>

namespace brisance {
namespace {

RTCRay makeRay(const Vec3& from, const Vec3& direction, float tFar = 1) {
    const Vec3f o = from.cast<float>();
    const Vec3f d = direction.cast<float>();
    return {o.x(), o.y(), o.z(), 0, d.x(), d.y(), d.z(), 0, tFar, ~0U, 0, 0};
}

/// A point near as much of the mesh as can be. Any vertex will do, unless the mesh is vast: then it may be a
/// stray one, such as a marker at the origin of a site in map coordinates.
Vec3 localOriginOf(std::span<const Vec3> vertices, std::span<const Triangle> triangles) {
    constexpr double kVast = 1000; // Metres; single precision is 0.06 mm there.
    Vec3 origin = vertices[triangles[0][0]];
    if (std::ranges::none_of(vertices,
                             [&](const Vec3& v) { return (v - origin).squaredNorm() > square(kVast); }))
        return origin;
    std::vector<double> coordinates(triangles.size());
    for (int axis = 0; axis < 3; ++axis) {
        std::ranges::transform(triangles, coordinates.begin(),
                               [&](const Triangle& t) { return vertices[t[0]][axis]; });
        const auto median = coordinates.begin() + std::ssize(coordinates) / 2;
        std::ranges::nth_element(coordinates, median);
        origin[axis] = *median;
    }
    return origin;
}

struct Query : RTCIntersectContext {
    Query() : RTCIntersectContext() { rtcInitIntersectContext(this); }
};

/// Its filter records each hit and rejects it, so that Embree goes on to find them all.
struct WindingQuery : Query {
    WindingQuery() {
        filter = [](const RTCFilterFunctionNArguments* call) {
            const RTCHit hit = rtcGetHitFromHitN(call->hit, call->N, 0);
            const RTCRay ray = rtcGetRayFromRayN(call->ray, call->N, 0);
            const float facing = hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z;
            static_cast<WindingQuery*>(call->context)->hits.emplace_back(hit.primID, facing > 0 ? 1 : -1);
            call->valid[0] = 0;
        };
    }
    std::vector<std::pair<std::uint32_t, int>> hits;
};

} // namespace

RayMesh::RayMesh(std::span<const Vec3> vertices, std::span<const Triangle> triangles) {
    if (triangles.empty())
        return;
    _localOrigin = localOriginOf(vertices, triangles);
    _scene.reset(rtcNewScene(embreeDevice()), rtcReleaseScene);
    rtcSetSceneFlags(_scene.get(), RTC_SCENE_FLAG_ROBUST | RTC_SCENE_FLAG_CONTEXT_FILTER_FUNCTION);
    RTCGeometry geometry = rtcNewGeometry(embreeDevice(), RTC_GEOMETRY_TYPE_TRIANGLE);
    const std::unique_ptr<RTCGeometryTy, decltype(&rtcReleaseGeometry)> held(geometry, rtcReleaseGeometry);
    auto* points = static_cast<Vec3f*>(rtcSetNewGeometryBuffer(
        geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(Vec3f), vertices.size()));
    auto* corners = static_cast<Triangle*>(rtcSetNewGeometryBuffer(
        geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(Triangle), triangles.size()));
    checkEmbree();
    std::ranges::transform(vertices, points,
                           [&](const Vec3& vertex) { return Vec3f((vertex - _localOrigin).cast<float>()); });
    std::ranges::copy(triangles, corners);
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(_scene.get(), geometry);
    rtcCommitScene(_scene.get());
    checkEmbree();
}

bool RayMesh::blocks(const Vec3& from, const Vec3& to) const {
    if (!_scene || from == to)
        return false;
    Query query;
    RTCRay ray = makeRay(from - _localOrigin, to - from);
    rtcOccluded1(_scene.get(), &query, &ray);
    return ray.tfar < 0;
}

std::optional<RayMesh::Hit> RayMesh::firstHit(const Vec3& from, const Vec3& to) const {
    if (!_scene || from == to)
        return {};
    Query query;
    RTCRayHit result{makeRay(from - _localOrigin, to - from), {}};
    result.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(_scene.get(), &query, &result);
    if (result.hit.geomID == RTC_INVALID_GEOMETRY_ID)
        return {};
    return Hit{result.ray.tfar, result.hit.primID,
               Vec3(result.hit.Ng_x, result.hit.Ng_y, result.hit.Ng_z).normalized()};
}

bool RayMesh::encloses(const Vec3& point, std::size_t closedCount) const {
    if (!_scene || closedCount == 0)
        return false;
    WindingQuery query;
    // A direction that modelled edges are unlikely to line up with.
    RTCRay ray =
        makeRay(point - _localOrigin, {0.3713, 0.5519, 0.7467}, std::numeric_limits<float>::infinity());
    rtcOccluded1(_scene.get(), &query, &ray);
    // Embree may report a triangle more than once.
    std::ranges::sort(query.hits);
    query.hits.erase(std::unique(query.hits.begin(), query.hits.end()), query.hits.end());
    int winding = 0;
    for (const auto& [triangle, leaving] : query.hits)
        winding += triangle < closedCount ? leaving : 0;
    return winding != 0;
}

} // namespace brisance
