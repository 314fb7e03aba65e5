#include "render/raytracer/Surfaces.h"

#include "core/support/Noise.h"
#include "render/RenderOrigin.h"

namespace brisance {

namespace {

/// About a pixel's width, in radians: patterns finer than that fade.
constexpr float kPixelAngle = 5e-4F;
/// A brick object this long, in metres, is a wall and is laid in courses.
constexpr double kShortestWall = 1.2;
/// The ground's mottling: the sizes of its octaves as shares of the set's, and the strength of each.
constexpr std::array kMottleSizes{0.2F, 0.045F, 0.01F, 0.0025F};
constexpr float kMottleStrength = 0.17F;

} // namespace

Surfaces::Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene)
    : _groundColour(albedoOf(scene.render.groundColour)), _ruled(scene.render.backdrop == Backdrop::Grid),
      _size(float((scene.domain.max - scene.domain.min).maxCoeff())) {
    const Vec3 origin = renderOrigin(scene.domain);
    for (const ShownShape& shape : shapes)
        if (shape.item.group == GroupId::Objects && !shape.ghost)
            (shape.material == Material::Glass ? _glass : _opaque)
                .add(shape, scene.objects[shape.item.index], origin);
    _opaque.finish(1e-3 * _size);
    _glass.finish(1e-3 * _size);
    if (scene.render.ground && scene.domain.hasGround())
        _groundHeight = float(scene.domain.min.z() - origin.z());
}

void Surfaces::Set::add(const ShownShape& shape, const Object& object, const Vec3& origin) {
    TriangleMesh own{shape.surface().mesh.vertices, shape.surface().visible()};
    for (std::size_t i = 0; i < own.vertices.size(); ++i)
        origins.push_back(shape.origins ? (*shape.origins)[i]
                                        : Vec3f(own.vertices[i].cwiseProduct(object.scale).cast<float>()));
    own.transform(Eigen::Translation3d(-origin) * shape.worldFromShape);
    mesh.append(own);
    finishUpTo.emplace_back(mesh.triangles.size(), Finish{albedoOf(shape.colour), shape.material, shape.inner,
                                                          own.bounds().sizes().maxCoeff() > kShortestWall});
}

void Surfaces::Set::finish(double margin) {
    rays = RayMesh(mesh.vertices, mesh.triangles);
    bounds = mesh.bounds();
    if (!bounds.isEmpty())
        bounds = Box(bounds.min() - Vec3::Constant(margin), bounds.max() + Vec3::Constant(margin));
}

bool Surfaces::Set::mayMeet(const Vec3f& origin, const Vec3f& direction, float& reach) const {
    if (bounds.isEmpty())
        return false;
    const auto [enter, leave] = stretchWithin(bounds, origin, direction, reach);
    reach = leave;
    return enter < leave;
}

std::optional<RayMesh::Hit> Surfaces::Set::firstHit(const Vec3f& origin, const Vec3f& direction,
                                                    float reach) const {
    if (!mayMeet(origin, direction, reach))
        return {};
    auto hit = rays.firstHit(origin.cast<double>(), (origin + reach * direction).cast<double>());
    if (hit)
        hit->along *= reach;
    return hit;
}

const Finish& Surfaces::Set::finishOf(std::uint32_t triangle) const {
    return std::ranges::upper_bound(finishUpTo, triangle, {}, &std::pair<std::size_t, Finish>::first)->second;
}

Colour Surfaces::objectAlbedo(std::uint32_t triangle, const Vec3& point, float blur) const {
    const Triangle& t = _opaque.mesh.triangles[triangle];
    const Vec3 area = 2 * _opaque.mesh.areaVector(t);
    const auto corner = [&](int i) -> Vec3 { return _opaque.mesh.vertices[t[i % 3]] - point; };
    const auto origin = [&](int i) { return _opaque.origins[t[i]]; };
    Vec3f inObject = Vec3f::Zero();
    for (int i = 0; i < 3; ++i)
        inObject +=
            float(corner(i + 1).cross(corner(i + 2)).dot(area) / (area.squaredNorm() + 1e-300)) * origin(i);
    return _opaque.finishOf(triangle).at(inObject, (origin(1) - origin(0)).cross(origin(2) - origin(0)),
                                         blur);
}

std::optional<Surfaces::GlassHit> Surfaces::firstGlass(const Vec3f& origin, const Vec3f& direction,
                                                       float reach) const {
    const auto hit = _glass.firstHit(origin, direction, reach);
    if (!hit)
        return {};
    const Vec3f normal = hit->normal.cast<float>();
    const bool entering = normal.dot(direction) < 0;
    return GlassHit{float(hit->along), entering ? normal : Vec3f(-normal), entering,
                    _glass.finishOf(hit->triangle).inner};
}

std::optional<Surfaces::Hit> Surfaces::firstHit(const Vec3f& origin, const Vec3f& direction,
                                                float reach) const {
    const float toGround =
        _groundHeight && direction.z() < 0 ? (*_groundHeight - origin.z()) / direction.z() : -1;
    const bool meetsGround = toGround > 0 && toGround < reach;
    if (const auto hit = _opaque.firstHit(origin, direction, meetsGround ? toGround : reach)) {
        const Vec3f normal = hit->normal.cast<float>();
        const auto distance = float(hit->along);
        return Hit{distance, normal.dot(direction) < 0 ? normal : Vec3f(-normal),
                   objectAlbedo(hit->triangle, (origin + distance * direction).cast<double>(),
                                kPixelAngle * distance)};
    }
    if (!meetsGround)
        return {};
    return Hit{toGround, Vec3f::UnitZ(),
               groundAlbedo(origin + toGround * direction, kPixelAngle * toGround / -direction.z())};
}

bool Surfaces::occluded(const Vec3f& origin, const Vec3f& direction, float reach) const {
    return _opaque.mayMeet(origin, direction, reach) &&
           _opaque.rays.blocks(origin.cast<double>(), (origin + reach * direction).cast<double>());
}

/// Mottled or ruled, since bent light shows only against a pattern. Detail finer than `blur` fades.
Colour Surfaces::groundAlbedo(const Vec3f& point, float blur) const {
    if (_ruled) {
        const float step = _size / 20;
        const Eigen::Array2f place = point.head<2>() / step;
        const float line = (place - place.round()).abs().minCoeff() < 0.04F ? 1 : 0;
        return Colour::Constant(0.5F - 0.45F * std::lerp(line, 0.15F, std::min(1.0F, 4 * blur / step)));
    }
    float mottle = 1;
    for (const float part : kMottleSizes)
        if (const float scale = part * _size; scale > blur)
            mottle += kMottleStrength * (1 - blur / scale) *
                      smoothNoise(
                          Vec3f(0.8F * point.x() + 0.6F * point.y(), 0.8F * point.y() - 0.6F * point.x(), 0) /
                          scale);
    return mottle * _groundColour;
}

} // namespace brisance
