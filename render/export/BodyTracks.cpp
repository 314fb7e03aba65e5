#include "render/export/BodyTracks.h"

#include "core/geometry/ShardAppearance.h"
#include "core/scene/Parts.h"
#include "core/stage/MaterialTable.h"
#include "core/support/Text.h"
#include "render/export/InBetweens.h"
#include "render/optics/Light.h"

namespace brisance {

namespace {

/// Faces that meet at less than 30° are shaded as one curved surface.
constexpr double kSmoothCosine = 0.866;
/// A flexing piece gets a new mesh once a corner has moved this share of a voxel.
constexpr double kMinDeformation = 0.002;

/// Gives each corner a normal, and splits vertices along creases.
BodyShape withSmoothNormals(const Surface& surface, const Transform& bodyFromShape) {
    TriangleMesh mesh{surface.mesh.vertices, surface.visible()};
    mesh.transform(bodyFromShape);
    std::erase_if(mesh.triangles, [&](const Triangle& t) { return !(mesh.areaVector(t).squaredNorm() > 0); });
    std::vector<Vec3> areas;
    std::vector<std::vector<std::uint32_t>> cornersAt(mesh.vertices.size());
    for (const Triangle& triangle : mesh.triangles) {
        for (int corner = 0; corner < 3; ++corner)
            cornersAt[triangle[corner]].push_back(std::uint32_t(3 * areas.size() + corner));
        areas.push_back(mesh.areaVector(triangle));
    }
    BodyShape shape{{}, {}, mesh.triangles, mesh.triangles.size(), {}};
    for (std::size_t vertex = 0; vertex < cornersAt.size(); ++vertex) {
        const auto firstCopy = std::ptrdiff_t(shape.normals.size());
        for (const std::uint32_t corner : cornersAt[vertex]) {
            const Vec3 own = areas[corner / 3].normalized();
            Vec3 sum = Vec3::Zero();
            for (const std::uint32_t other : cornersAt[vertex])
                if (const Vec3& area = areas[other / 3]; own.dot(area) > kSmoothCosine * area.norm())
                    sum += area;
            const Vec3f normal = sum.normalized().cast<float>();
            const auto copy =
                std::size_t(std::find(shape.normals.begin() + firstCopy, shape.normals.end(), normal) -
                            shape.normals.begin());
            if (copy == shape.normals.size()) {
                shape.positions.emplace_back(mesh.vertices[vertex].cast<float>());
                shape.normals.push_back(normal);
            }
            shape.triangles[corner / 3][corner % 3] = std::uint32_t(copy);
        }
    }
    return shape;
}

/// For the parts that have a Material of their own, by their numbers.
using PartMaterials = std::map<std::uint32_t, const SurfaceMaterial*>;

PartMaterials partMaterialsOf(const Object& object, const Model& model) {
    static const std::vector<SurfaceMaterial> plain = [] {
        std::vector<SurfaceMaterial> all;
        for (int i = 0; i <= int(Material::Foam); ++i) {
            const MaterialRow& row = materialRow(Material(i));
            all.push_back({.name = std::string(row.name) + " part",
                           .colour = albedoOf(row.look.colour),
                           .opacity = float(row.look.opacity)});
        }
        return all;
    }();
    PartMaterials found;
    for (std::uint32_t part = 0; part < model.partTree.partCount; ++part)
        if (const PartOverride* own = RulingOverride(object, model.partTree, part).own)
            found[part] = &plain[int(own->materialOr(object.material))];
    return found;
}

/// With the artist's own normals if it has them all, and else flat.
BodyShape withAppearance(const Appearance& appearance, const Transform& bodyFromShape, bool fileMaterials,
                         const PartMaterials& parts = {}) {
    TriangleMesh mesh = appearance.mesh;
    mesh.transform(bodyFromShape);
    const std::size_t count = mesh.triangles.size();
    BodyShape shape{{}, {}, std::move(mesh.triangles), count, {}, appearance.attributes.uvs};
    for (const Vec3& vertex : mesh.vertices)
        shape.positions.emplace_back(vertex.cast<float>());
    const std::vector<Vec3f>& normals = appearance.attributes.normals;
    const Eigen::Matrix3f turn = bodyFromShape.linear().inverse().transpose().cast<float>();
    if (std::ranges::none_of(normals, [](const Vec3f& normal) { return normal.isZero(); }))
        for (const Vec3f& normal : normals)
            shape.normals.emplace_back((turn * normal).normalized());
    if (fileMaterials)
        shape.colours = appearance.attributes.colours;
    for (std::size_t i = 0; i < appearance.sections.size(); ++i) {
        const SurfaceMaterial* material = fileMaterials ? appearance.materialOf(i) : nullptr;
        if (material == nullptr && parts.contains(appearance.sections[i].part))
            material = parts.at(appearance.sections[i].part);
        if (shape.sections.empty() || shape.sections.back().material != material)
            shape.sections.push_back({0, material});
        shape.sections.back().end = appearance.sections[i].end;
    }
    return shape;
}

BodyShape wholeShapeOf(const Model& model, const Object& object, const Transform& bodyFromShape) {
    return model.appearance ? withAppearance(*model.appearance, bodyFromShape, object.fileMaterials)
                            : withSmoothNormals(model.surface, bodyFromShape);
}

/// The faces of cracks are flat, white and at the texture's corner, since they have a material of their own.
void addCracks(BodyShape& shape, const Shard& shard) {
    const bool hasNormals = !shape.normals.empty();
    for (const Triangle& t : shard.inner()) {
        const Vec3f normal = shard.mesh.areaVector(t).normalized().cast<float>();
        if (normal.isZero())
            continue;
        const auto first = std::uint32_t(shape.positions.size());
        shape.triangles.push_back({first, first + 1, first + 2});
        for (const std::uint32_t corner : t)
            shape.positions.emplace_back(shard.mesh.vertices[corner].cast<float>());
        shape.normals.resize(hasNormals ? first + 3 : 0, normal);
    }
    shape.uvs.resize(shape.uvs.empty() ? 0 : shape.positions.size(), Vec2f::Zero());
    shape.colours.resize(shape.colours.empty() ? 0 : shape.positions.size(), Vec3f::Ones());
}

BodyShape shardShapeOf(const FrameBody& body, const Model& model, const Object& object) {
    const Shard& shard = *body.shard;
    BodyShape shape;
    if (model.modelled && !shard.sources.empty()) {
        shape = withAppearance(appearanceOf(shard, body.centre, *model.modelled, object.scale),
                               Transform::Identity(), object.fileMaterials, partMaterialsOf(object, model));
        addCracks(shape, shard);
        return shape;
    }
    for (const Vec3& vertex : shard.mesh.vertices)
        shape.positions.emplace_back(vertex.cast<float>());
    std::tie(shape.triangles, shape.outerCount) = std::tie(shard.mesh.triangles, shard.outerCount);
    return shape;
}

/// A rotation has two quaternions, and readers blend the ones that they are given.
void takeShortWay(const Pose& before, Pose& pose) {
    if (pose.rotation.dot(before.rotation) < 0)
        pose.rotation.coeffs() *= -1;
}

} // namespace

std::vector<std::pair<double, bool>> BodyShape::visibilityKeys(const FrameRange& range) const {
    std::vector<std::pair<double, bool>> changes{{range.first, shown.front().first == range.first}};
    for (const FrameRange& span : shown) {
        if (span.first > range.first)
            changes.emplace_back(span.first - 0.5, true);
        if (span.last < range.last)
            changes.emplace_back(span.last + 0.5, false);
    }
    return changes;
}

std::vector<BodyTrack::Sample> BodyTrack::samples() const {
    std::vector<Sample> all = inBetweens;
    for (const auto& [frame, pose] : keys)
        all.push_back({double(frame), pose});
    std::ranges::sort(all, {}, &Sample::frame);
    for (std::size_t i = 1; i < all.size(); ++i)
        takeShortWay(all[i - 1].pose, all[i].pose);
    return all;
}

BodyTracker::BodyTracker(const Stage& stage, const FrameRange& range) : _stage(stage), _timing(stage.scene) {
    for (int i = 0; i < int(stage.scene.objects.size()); ++i) {
        const Object& object = stage.scene.objects[i];
        if (!object.enabled || object.motion != Motion::Fixed)
            continue;
        // A mesh keeps its own origin, unless that is so far off that single precision would distort it.
        constexpr double kFarOrigin = 1000; // m
        const Model& model = *stage.objectModels[i];
        const Vec3 centre = object.scale.cwiseProduct(model.bounds.center());
        const bool isFar = centre.norm() > kFarOrigin;
        const Quaternion rotation = rotationFromEuler(object.rotation);
        Transform bodyFromShape(Eigen::Scaling(object.scale));
        if (isFar)
            bodyFromShape.pretranslate(-centre);
        const Vec3 position = isFar ? Vec3(object.position + rotation * centre) : object.position;
        _tracks.push_back({object.name,
                           i,
                           {{range.first, {position, rotation}}},
                           {wholeShapeOf(model, object, bodyFromShape)}});
        _tracks.back().shapes[0].shown = {range};
    }
}

void BodyTracker::add(int frame, const std::vector<FrameBody>& bodies) {
    const double seconds =
        _timing.timeOf(frame - _timing.firstFrame) - _timing.timeOf(frame - _timing.firstFrame - 1);
    for (const FrameBody& body : bodies) {
        const auto [entry, isNew] = _trackOf.try_emplace({body.object, body.name}, _tracks.size());
        if (isNew)
            _tracks.push_back({body.name, body.object, {}, {}});
        BodyTrack& track = _tracks[entry->second];
        Pose pose{body.state.pose.position, body.state.pose.rotation.normalized()};
        if (!isNew)
            takeShortWay(track.keys.back().pose, pose);
        if (!isNew && track.keys.back().frame == frame - 1) {
            const std::vector<Pose> poses =
                inBetweensOf({track.keys.back().pose, Vec3::Zero(), _latestSpins.at(entry->second)},
                             {pose, Vec3::Zero(), body.state.spin}, seconds);
            for (std::size_t i = 0; i < poses.size(); ++i)
                track.inBetweens.push_back({frame - 1 + double(i + 1) / double(poses.size() + 1), poses[i]});
        }
        track.keys.push_back({frame, pose});
        _latestSpins[entry->second] = body.state.spin;
        if (std::shared_ptr<const Shard>& latest = _latestShards[entry->second];
            isNew || !isSameShape(latest.get(), body)) {
            track.shapes.push_back(shapeOf(body, frame));
            latest = body.shard;
        }
        if (const Object& object = _stage.scene.objects[body.object]; isNew) {
            const Model::Part* part = partOf(body);
            track.partName = part != nullptr                           ? part->name
                             : body.shard || object.shape.part.empty() ? body.name
                                                                       : object.shape.part;
            track.bodyFromModel = Eigen::Translation3d(-body.centre) * Eigen::Scaling(object.scale);
        }
        std::vector<FrameRange>& shown = track.shapes.back().shown;
        if (shown.empty() || shown.back().last != frame - 1)
            shown.push_back({frame, frame});
        shown.back().last = frame;
    }
}

const Model::Part* BodyTracker::partOf(const FrameBody& body) const {
    return body.part < 0 ? nullptr : &_stage.objectModels[body.object]->animatedParts[body.part];
}

BodyShape BodyTracker::shapeOf(const FrameBody& body, int frame) const {
    const Model* model = std::size_t(body.object) < _stage.objectModels.size()
                             ? _stage.objectModels[body.object].get()
                             : nullptr;
    if (model == nullptr || body.part >= int(model->animatedParts.size()))
        throw Error("The cache holds a body " + inQuotes(body.name) +
                    " that the scene lacks. Bake the scene again.");
    if (!body.shard) {
        const Object& object = _stage.scene.objects[body.object];
        const Transform bodyFromShape = Eigen::Translation3d(-body.centre) * Eigen::Scaling(object.scale);
        const Model::Part* part = partOf(body);
        if (part == nullptr)
            return wholeShapeOf(*model, object, bodyFromShape);
        const double time = object.animationSpeed * _timing.timeOf(frame - _timing.firstFrame);
        return part->appearance
                   ? withAppearance(part->appearance->deformedAt(time), bodyFromShape, object.fileMaterials)
                   : withSmoothNormals(part->surface, bodyFromShape);
    }
    return shardShapeOf(body, *model, _stage.scene.objects[body.object]);
}

bool BodyTracker::isSameShape(const Shard* before, const FrameBody& body) const {
    if (const Model::Part* part = partOf(body); part != nullptr && part->appearance)
        return part->appearance->deformation.empty();
    const auto isNear = [&](const Vec3& then, const Vec3& now) {
        return (then - now).norm() <= kMinDeformation * _stage.grid.voxel;
    };
    return !body.shard || (before != nullptr && before->outerCount == body.shard->outerCount &&
                           before->mesh.triangles == body.shard->mesh.triangles &&
                           std::ranges::equal(before->mesh.vertices, body.shard->mesh.vertices, isNear));
}

} // namespace brisance
