#include "render/raytracer/Surfaces.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include "render/RenderOrigin.h"

namespace brisance {
namespace {

/// About a pixel's width, in radians: patterns finer than that fade.
constexpr float kPixelAngle = 5e-4F;
/// A brick object this long, in metres, is a wall and is laid in courses.
constexpr float kShortestWall = 1.2F;

/// For each object.
std::vector<Matte> mattesOf(const Scene& scene) {
    std::vector<std::string> names(scene.objects.size());
    std::ranges::transform(scene.objects, names.begin(), &Object::name);
    std::vector<Matte> mattes(names.size(), Matte::None);
    const auto mark = [&](const std::string& key, const std::string& list, Matte matte) {
        // A name may itself hold a comma.
        const bool isOneName = std::ranges::find(names, list) != names.end();
        for (const std::string& entry : isOneName ? std::vector{list} : split(list, ',')) {
            const std::string_view name = trimmed(entry);
            if (name.empty())
                continue;
            if (std::ranges::find(names, name) == names.end())
                throw InputError(
                    key + ": there is no object named " + inQuotes(name) +
                    (names.empty() ? "." : "; did you mean " + inQuotes(nearestName(name, names)) + "?"));
            for (std::size_t i = 0; i < names.size(); ++i)
                if (names[i] == name)
                    mattes[i] = matte;
        }
    };
    mark("render.catchers", scene.render.catchers, Matte::Catcher);
    mark("render.holdouts", scene.render.holdouts, Matte::Holdout);
    return mattes;
}

std::vector<Vec3f> placedVertices(const std::vector<ShownShape>& shapes,
                                  const std::vector<std::size_t>& chosen, const Vec3& origin) {
    std::vector<Vec3f> vertices;
    for (const std::size_t i : chosen)
        for (const Vec3& vertex : shapes[i].surface().mesh.vertices)
            vertices.emplace_back((shapes[i].worldFromShape * vertex - origin).cast<float>());
    return vertices;
}

} // namespace

Surfaces::Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene)
    : Surfaces(ShapePoses{{shapes}}, scene) {}

Surfaces::Surfaces(const ShapePoses& poses, const Scene& scene)
    : _groundMatte(scene.render.groundMatte), _size(float((scene.domain.max - scene.domain.min).maxCoeff())),
      _ground(scene.render, _size) {
    const std::vector<Matte> mattes = mattesOf(scene);
    std::vector<std::size_t> opaque;
    std::vector<std::size_t> filmed;
    std::vector<std::size_t> glass;
    for (std::size_t i = 0; i < poses.exposed.front().size(); ++i) {
        const ShownShape& shape = poses.exposed.front()[i];
        if (shape.item.group != GroupId::Objects || shape.ghost)
            continue;
        if (mattes[shape.item.index] != Matte::None)
            filmed.push_back(i);
        else
            (shape.material == Material::Glass ? glass : opaque).push_back(i);
    }
    _opaque = Set(poses, opaque, scene, mattes);
    _filmed = Set(poses, filmed, scene, mattes);
    _glass = Set(poses, glass, scene, mattes);
    if ((scene.render.ground || _groundMatte != Matte::None) && scene.domain.hasGround())
        _groundHeight = float(scene.domain.min.z() - renderOrigin(scene.domain).z());
}

Surfaces::Set::Set(const ShapePoses& poses, const std::vector<std::size_t>& chosen, const Scene& scene,
                   const std::vector<Matte>& mattes) {
    const Vec3 origin = renderOrigin(scene.domain);
    std::vector<std::vector<Vec3f>> placed;
    placed.reserve(poses.exposed.size());
    for (const std::vector<ShownShape>& shapes : poses.exposed)
        placed.push_back(placedVertices(shapes, chosen, origin));
    if (std::ranges::count(placed, placed.front()) == std::ssize(placed))
        placed.resize(1);
    const std::vector<Vec3f>& middle = placed[placed.size() / 2];
    if (!poses.next.empty())
        travels = placedVertices(poses.next, chosen, origin);
    for (std::size_t i = 0; i < travels.size(); ++i)
        travels[i] -= middle[i];

    std::vector<Triangle> triangles;
    for (const std::size_t place : chosen) {
        const ShownShape& shape = poses.exposed.front()[place];
        const std::vector<Vec3>& vertices = shape.surface().mesh.vertices;
        const auto first = std::uint32_t(origins.size());
        const Vec3& scale = scene.objects[shape.item.index].scale;
        for (std::size_t i = 0; i < vertices.size(); ++i)
            origins.push_back(shape.origins ? (*shape.origins)[i]
                                            : Vec3f(vertices[i].cwiseProduct(scale).cast<float>()));
        const int second = shape.worldFromShape.linear().determinant() < 0 ? 2 : 1;
        Eigen::AlignedBox3f bounds;
        for (const Triangle& t : shape.surface().visible()) {
            triangles.push_back({first + t[0], first + t[second], first + t[3 - second]});
            for (const std::uint32_t corner : triangles.back())
                bounds.extend(middle[corner]);
        }
        const bool isWall = !bounds.isEmpty() && bounds.sizes().maxCoeff() > kShortestWall;
        members.push_back({triangles.size(),
                           {albedoOf(shape.colour), shape.material, shape.inner, isWall},
                           mattes[shape.item.index]});
    }
    mesh = MovingMesh(placed, std::move(triangles));
}

const Surfaces::Set::Member& Surfaces::Set::memberAt(const MovingMesh::Hit& hit) const {
    return *std::ranges::upper_bound(members, std::size_t(hit.triangle), {}, &Member::end);
}

Surfaces::Hit Surfaces::Set::describe(const MovingMesh::Hit& hit, const Vec3f& direction) const {
    const Member& member = memberAt(hit);
    const Triangle& t = mesh.cornersOf(hit);
    const Vec3f ownNormal = (origins[t[1]] - origins[t[0]]).cross(origins[t[2]] - origins[t[0]]);
    return {hit.distance,
            hit.normal.dot(direction) < 0 ? hit.normal : Vec3f(-hit.normal),
            member.finish.at(mesh.interpolated(origins, hit), ownNormal, kPixelAngle * hit.distance),
            Vec3f::Zero(),
            travels.empty() ? Vec3f::Zero() : mesh.interpolated(travels, hit),
            member.matte};
}

std::optional<Surfaces::GlassHit> Surfaces::firstGlass(const Vec3f& origin, const Vec3f& direction,
                                                       float reach, float time) const {
    const auto hit = _glass.mesh.firstHit({origin, direction, reach, time});
    if (!hit)
        return {};
    const bool entering = hit->normal.dot(direction) < 0;
    return GlassHit{hit->distance, entering ? hit->normal : Vec3f(-hit->normal), entering,
                    _glass.memberAt(*hit).finish.inner};
}

std::optional<Surfaces::Hit> Surfaces::firstHit(const Vec3f& origin, const Vec3f& direction, float reach,
                                                float time) const {
    const float toGround =
        _groundHeight && direction.z() < 0 ? (*_groundHeight - origin.z()) / direction.z() : -1;
    const bool meetsGround = toGround > 0 && toGround < reach;
    Segment ray{origin, direction, meetsGround ? toGround : reach, time};
    const auto drawn = _opaque.mesh.firstHit(ray);
    if (drawn)
        ray.reach = drawn->distance;
    if (const auto filmed = _filmed.mesh.firstHit(ray))
        return _filmed.describe(*filmed, direction);
    if (drawn)
        return _opaque.describe(*drawn, direction);
    if (!meetsGround)
        return {};
    if (_groundMatte != Matte::None)
        return Hit{toGround, Vec3f::UnitZ(), _ground.colour(), Vec3f::Zero(), Vec3f::Zero(), _groundMatte};
    const float width = kPixelAngle * toGround;
    const Ground::Patch patch = _ground.at(ray.pointAt(toGround), width, width / -direction.z());
    return Hit{toGround, Vec3f::UnitZ(), patch.albedo, patch.normal - Vec3f::UnitZ()};
}

bool Surfaces::occluded(const Vec3f& origin, const Vec3f& direction, float reach, float time) const {
    const Segment ray{origin, direction, reach, time};
    return _opaque.mesh.occludes(ray) || _filmed.mesh.occludes(ray);
}

} // namespace brisance
