#include "render/tracer/Surfaces.h"

#include "core/geometry/Field3.h"
#include "core/support/Noise.h"

namespace brisance {

Surfaces::Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene)
    : _groundColour(albedoOf(scene.render.groundColour)), _ruled(scene.render.backdrop == Backdrop::Grid),
      _size(float((scene.domain.max - scene.domain.min).maxCoeff())) {
    TriangleMesh all;
    for (const ShownShape& shape : shapes) {
        if (shape.item.group != GroupId::Objects || shape.ghost)
            continue;
        TriangleMesh mesh{shape.surface().mesh.vertices, shape.surface().visible()};
        mesh.transform(shape.worldFromShape);
        all.append(mesh);
        _albedoUpTo.emplace_back(all.triangles.size(), albedoOf(shape.colour));
    }
    _mesh = RayMesh(all.vertices, all.triangles);
    _bounds = all.bounds();
    if (!_bounds.isEmpty())
        _bounds =
            Box(_bounds.min() - Vec3::Constant(1e-3 * _size), _bounds.max() + Vec3::Constant(1e-3 * _size));
    if (scene.render.ground && scene.domain.boundaries[4] == Boundary::Hard)
        _groundHeight = float(scene.domain.min.z());
}

bool Surfaces::mayMeet(const Vec3f& origin, const Vec3f& direction, float& reach) const {
    if (_bounds.isEmpty())
        return false;
    const auto [enter, leave] = stretchWithin(_bounds, origin, direction, reach);
    reach = leave;
    return enter < leave;
}

std::optional<Surfaces::Hit> Surfaces::firstHit(const Vec3f& origin, const Vec3f& direction,
                                                float reach) const {
    const float toGround =
        _groundHeight && direction.z() < 0 ? (*_groundHeight - origin.z()) / direction.z() : -1;
    const bool meetsGround = toGround > 0 && toGround < reach;
    if (float within = meetsGround ? toGround : reach; mayMeet(origin, direction, within)) {
        if (const auto hit =
                _mesh.firstHit(origin.cast<double>(), (origin + within * direction).cast<double>())) {
            const Vec3f normal = hit->normal.cast<float>();
            const auto owner = std::ranges::upper_bound(_albedoUpTo, hit->triangle, {},
                                                        &std::pair<std::size_t, Colour>::first);
            return Hit{float(hit->along) * within, normal.dot(direction) < 0 ? normal : Vec3f(-normal),
                       owner->second, false};
        }
    }
    if (!meetsGround)
        return {};
    return Hit{toGround, Vec3f::UnitZ(),
               groundAlbedo(origin + toGround * direction, 5e-4F * toGround / -direction.z()), true};
}

bool Surfaces::block(const Vec3f& origin, const Vec3f& direction, float reach) const {
    return mayMeet(origin, direction, reach) &&
           _mesh.blocks(origin.cast<double>(), (origin + reach * direction).cast<double>());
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
    for (const float part : {0.2F, 0.045F, 0.01F, 0.0025F})
        if (const float scale = part * _size; scale > blur)
            mottle += 0.17F * (1 - blur / scale) *
                      smoothNoise(
                          Vec3f(0.8F * point.x() + 0.6F * point.y(), 0.8F * point.y() - 0.6F * point.x(), 0) /
                          scale);
    return mottle * _groundColour;
}

} // namespace brisance
