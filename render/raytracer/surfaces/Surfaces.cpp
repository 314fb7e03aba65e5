#include "render/raytracer/surfaces/Surfaces.h"

#include "core/stage/Brickwork.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "render/camera/RenderOrigin.h"

namespace brisance {
namespace {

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
                if (names[i] == name ||
                    names[i] == joined({std::string(name), scene.objects[i].shape.part}, "/"))
                    mattes[i] = matte;
        }
    };
    mark("render.catchers", scene.render.catchers, Matte::Catcher);
    mark("render.holdouts", scene.render.holdouts, Matte::Holdout);
    return mattes;
}

Matte matteOf(const ShownShape& shape, const std::vector<Matte>& mattes) {
    return shape.item.group == GroupId::Objects ? mattes[shape.item.index] : Matte::None;
}

const std::vector<Vec3>& verticesOf(const ShownShape& shape) {
    return (shape.appearance ? shape.appearance->mesh : shape.surface().mesh).vertices;
}

/// Null if the section is drawn as its object's material.
const SurfaceMaterial* ownMaterial(const ShownShape& shape, std::size_t section) {
    return shape.appearance && shape.fileMaterials ? shape.appearance->materialOf(section) : nullptr;
}

std::vector<Vec3f> placedVertices(const std::vector<ShownShape>& shapes, const auto& chosen,
                                  const Vec3& origin) {
    std::vector<Vec3f> vertices;
    for (const auto& [place, sections] : chosen)
        for (const Vec3& vertex : verticesOf(shapes[place]))
            vertices.emplace_back((shapes[place].worldFromShape * vertex - origin).template cast<float>());
    return vertices;
}

std::vector<float> pathLengths(const std::vector<std::vector<Vec3f>>& poses) {
    std::vector<float> lengths(poses.size() > 1 ? poses.front().size() : 0);
    for (std::size_t step = 1; step < poses.size(); ++step)
        for (std::size_t i = 0; i < lengths.size(); ++i)
            lengths[i] += (poses[step][i] - poses[step - 1][i]).norm();
    return lengths;
}

} // namespace

Surfaces::Surfaces(const std::vector<ShownShape>& shapes, const Scene& scene)
    : Surfaces(ShapePoses{{shapes}}, scene) {}

Surfaces::Surfaces(const ShapePoses& poses, const Scene& scene)
    : _groundMatte(scene.render.groundMatte), _size(float((scene.domain.max - scene.domain.min).maxCoeff())),
      _ground(scene.render, _size) {
    const std::vector<Matte> mattes = mattesOf(scene);
    std::vector<Set::Chosen> opaque;
    std::vector<Set::Chosen> filmed;
    std::vector<Set::Chosen> glass;
    for (std::size_t i = 0; i < poses.exposed.front().size(); ++i) {
        const ShownShape& shape = poses.exposed.front()[i];
        if (constexpr std::array solid{GroupId::Objects, GroupId::Debris, GroupId::Effects};
            std::ranges::count(solid, shape.item.group) == 0 || shape.ghost)
            continue;
        for (std::size_t section = 0; section < (shape.appearance ? shape.appearance->sections.size() : 1);
             ++section) {
            const SurfaceMaterial* own = ownMaterial(shape, section);
            const bool isGlass = shape.material == Material::Glass || (own != nullptr && own->isGlass());
            auto& set = matteOf(shape, mattes) != Matte::None ? filmed : isGlass ? glass : opaque;
            if (set.empty() || set.back().place != i)
                set.push_back({i, {}});
            set.back().sections.push_back(section);
        }
    }
    _opaque = Set(poses, opaque, scene, mattes);
    _filmed = Set(poses, filmed, scene, mattes);
    _glass = Set(poses, glass, scene, mattes);
    if ((scene.render.ground || _groundMatte != Matte::None) && scene.domain.hasGround())
        _groundHeight = float(scene.domain.min.z() - renderOrigin(scene.domain).z());
}

Surfaces::Set::Set(const ShapePoses& poses, const std::vector<Chosen>& chosen, const Scene& scene,
                   const std::vector<Matte>& mattes) {
    const Vec3 origin = renderOrigin(scene.domain);
    std::vector<std::vector<Vec3f>> placed;
    placed.reserve(poses.exposed.size());
    for (const std::vector<ShownShape>& shapes : poses.exposed)
        placed.push_back(placedVertices(shapes, chosen, origin));
    if (std::ranges::count(placed, placed.front()) == std::ssize(placed))
        placed.resize(1);
    sweeps = pathLengths(placed);
    const std::vector<Vec3f>& middle = placed[placed.size() / 2];
    if (!poses.next.empty())
        travels = placedVertices(poses.next, chosen, origin);
    for (std::size_t i = 0; i < travels.size(); ++i)
        travels[i] -= middle[i];

    std::vector<Triangle> triangles;
    for (const Chosen& some : chosen) {
        const ShownShape& shape = poses.exposed[poses.exposed.size() / 2][some.place];
        const Vec3 scale = shape.item.group == GroupId::Objects
                               ? scene.objects[shape.item.index].scale
                               : Vec3(shape.worldFromShape.linear().colwise().norm());
        const std::size_t first = triangles.size();
        addShape(shape, some, scale, matteOf(shape, mattes), triangles);
        Eigen::AlignedBox3f bounds;
        for (const Triangle& t : std::span(triangles).subspan(first))
            for (const std::uint32_t corner : t)
                bounds.extend(middle[corner]);
        for (Member& member : std::span(members).last(some.sections.size()))
            member.finish.isWall = !bounds.isEmpty() && bounds.sizes().maxCoeff() > kShortestWall;
    }
    mesh = MovingMesh(placed, std::move(triangles));
}

void Surfaces::Set::addShape(const ShownShape& shape, const Chosen& chosen, const Vec3& scale, Matte matte,
                             std::vector<Triangle>& triangles) {
    const std::vector<Vec3>& vertices = verticesOf(shape);
    const auto first = std::uint32_t(origins.size());
    for (std::size_t i = 0; i < vertices.size(); ++i)
        origins.push_back(shape.origins ? (*shape.origins)[i]
                                        : Vec3f(vertices[i].cwiseProduct(scale).cast<float>()));
    VertexAttributes own = shape.appearance ? shape.appearance->attributes : VertexAttributes();
    const Eigen::Matrix3f turn = shape.worldFromShape.linear().inverse().transpose().cast<float>();
    for (Vec3f& normal : own.normals)
        normal = (turn * normal).normalized();
    attributes.append(first, own, vertices.size());

    const int second = shape.worldFromShape.linear().determinant() < 0 ? 2 : 1;
    const std::vector<Triangle> bare = shape.appearance ? std::vector<Triangle>() : shape.surface().visible();
    for (const std::size_t section : chosen.sections) {
        for (const Triangle& t : shape.appearance ? shape.appearance->trianglesOf(section) : std::span(bare))
            triangles.push_back({first + t[0], first + t[second], first + t[3 - second]});
        members.push_back({triangles.size(), {albedoOf(shape.colour), shape.material, shape.inner}, matte});
        members.back().hasVertexColours = shape.fileMaterials && !own.colours.empty();
        if (const SurfaceMaterial* material = ownMaterial(shape, section))
            members.back().coating.emplace(*material);
    }
}

/// With the model's own normals, colours and material.
void Surfaces::Set::coat(Hit& described, const MovingMesh::Hit& hit, const Vec3f& direction,
                         float pixelAngle) const {
    const Member& member = memberAt(hit);
    if (const Vec3f smooth =
            attributes.normals.empty() ? Vec3f::Zero() : mesh.interpolated(attributes.normals, hit);
        !smooth.isZero())
        described.bump =
            (smooth.dot(described.normal) < 0 ? -1.0F : 1.0F) * smooth.normalized() - described.normal;
    if (member.coating) {
        Vec2f uv = Vec2f::Zero();
        float footprint = 0;
        if (!attributes.uvs.empty()) {
            const Triangle& t = mesh.cornersOf(hit);
            const Vec2f u = attributes.uvs[t[1]] - attributes.uvs[t[0]];
            const Vec2f v = attributes.uvs[t[2]] - attributes.uvs[t[0]];
            const float area = (origins[t[1]] - origins[t[0]]).cross(origins[t[2]] - origins[t[0]]).norm();
            uv = mesh.interpolated(attributes.uvs, hit);
            footprint = pixelAngle * hit.distance *
                        std::sqrt(std::abs(u.x() * v.y() - u.y() * v.x()) /
                                  (area * std::abs(hit.normal.dot(direction)) + 1e-20F));
        }
        const Coating::Sample sample = member.coating->at(uv, footprint);
        std::tie(described.albedo, described.emission, described.roughness, described.metal) =
            std::tie(sample.albedo, sample.emission, sample.roughness, sample.metal);
    }
    if (member.hasVertexColours)
        described.albedo = (member.coating ? described.albedo : Colour::Ones()) *
                           mesh.interpolated(attributes.colours, hit).array();
}

const Surfaces::Set::Member& Surfaces::Set::memberAt(const MovingMesh::Hit& hit) const {
    return *std::ranges::upper_bound(members, std::size_t(hit.triangle), {}, &Member::end);
}

Surfaces::Hit Surfaces::Set::describe(const MovingMesh::Hit& hit, const Vec3f& direction,
                                      float pixelAngle) const {
    const Member& member = memberAt(hit);
    const Triangle& t = mesh.cornersOf(hit);
    const Vec3f ownNormal = (origins[t[1]] - origins[t[0]]).cross(origins[t[2]] - origins[t[0]]);
    Hit described{hit.distance,
                  hit.normal.dot(direction) < 0 ? hit.normal : Vec3f(-hit.normal),
                  member.finish.at(mesh.interpolated(origins, hit), ownNormal, kPixelAngle * hit.distance),
                  Vec3f::Zero(),
                  travels.empty() ? Vec3f::Zero() : mesh.interpolated(travels, hit),
                  member.matte};
    described.sweep = sweepAt(hit);
    coat(described, hit, direction, pixelAngle);
    return described;
}

std::optional<Surfaces::GlassHit> Surfaces::firstGlass(const Vec3f& origin, const Vec3f& direction,
                                                       float reach, float time) const {
    const auto hit = _glass.mesh.firstHit({origin, direction, reach, time});
    if (!hit)
        return {};
    const bool entering = hit->normal.dot(direction) < 0;
    return GlassHit{hit->distance, entering ? hit->normal : Vec3f(-hit->normal), entering,
                    _glass.memberAt(*hit).finish.inner, _glass.sweepAt(*hit)};
}

std::optional<Surfaces::Hit> Surfaces::firstHit(const Vec3f& origin, const Vec3f& direction, float reach,
                                                float time, float pixelAngle) const {
    const float toGround =
        _groundHeight && direction.z() < 0 ? (*_groundHeight - origin.z()) / direction.z() : -1;
    const bool meetsGround = toGround > 0 && toGround < reach;
    Segment ray{origin, direction, meetsGround ? toGround : reach, time};
    const auto drawn = _opaque.mesh.firstHit(ray);
    if (drawn)
        ray.reach = drawn->distance;
    if (const auto filmed = _filmed.mesh.firstHit(ray))
        return _filmed.describe(*filmed, direction, pixelAngle);
    if (drawn)
        return _opaque.describe(*drawn, direction, pixelAngle);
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
