#include "render/contents/Arrangement.h"

#include "core/geometry/ShardAppearance.h"
#include "core/scene/Bursts.h"
#include "core/scene/Parts.h"
#include "core/scene/ShotTiming.h"
#include "core/stage/CameraTrack.h"
#include "core/stage/Track.h"
#include "render/camera/OrbitCamera.h"
#include "render/optics/Paint.h"
#include <set>

namespace brisance {
namespace {

void addObject(std::vector<ShownShape>& shapes, const Object& object, ShownShape shape, double time) {
    const bool keyed = object.motion == Motion::Keyframed;
    shape.appearance = shape.model->appearance;
    shape.fileMaterials = object.fileMaterials;
    if (!keyed || !object.keys.empty() || shape.model->animatedParts.empty()) {
        shape.worldFromShape = keyed ? trackedTransform(object, {}, time) : object.worldFromShape();
        shapes.push_back(shape);
        return;
    }
    for (shape.part = 0; shape.part < int(shape.model->animatedParts.size()); ++shape.part) {
        const Model::Part& part = shape.model->animatedParts[shape.part];
        shape.worldFromShape = trackedTransform(object, part.animation, time);
        shape.appearance = !part.appearance || part.appearance->deformation.empty()
                               ? part.appearance
                               : std::make_shared<const Appearance>(
                                     part.appearance->deformedAt(time * object.animationSpeed));
        shapes.push_back(shape);
    }
}

/// The fragments' faces of one material, in the world. `shape` is the whole object's.
ShownShape gatherFaces(ShownShape shape, const Object& object, const std::vector<const FrameBody*>& fragments,
                       Material material, bool inner) {
    const bool keepsLooks =
        !inner && shape.appearance &&
        std::ranges::any_of(fragments, [](const FrameBody* body) { return !body->shard->sources.empty(); });
    auto faces = std::make_shared<Appearance>();
    auto origins = std::make_shared<std::vector<Vec3f>>();
    for (const FrameBody* fragment : fragments) {
        const Shard& shard = *fragment->shard;
        if (shard.materials.empty() && material != object.material)
            continue;
        Appearance own =
            keepsLooks ? appearanceOf(shard, fragment->centre, *shape.appearance, object.scale, material)
                       : Appearance{{shard.mesh.vertices, {}}, {}, {}, nullptr};
        for (std::size_t i = inner ? shard.outerCount : 0;
             !keepsLooks && i < (inner ? shard.mesh.triangles.size() : shard.outerCount); ++i)
            if (shard.isSeen(i) && shard.materialOf(i, material) == material)
                own.mesh.triangles.push_back(shard.mesh.triangles[i]);
        for (const Vec3& vertex : own.mesh.vertices)
            origins->emplace_back((vertex + fragment->centre).cast<float>());
        own.mesh.transform(fragment->state.pose.worldFromBody());
        for (Vec3f& normal : own.attributes.normals)
            normal = fragment->state.pose.rotation.cast<float>() * normal;
        faces->append(own);
    }
    faces->materials = keepsLooks ? shape.appearance->materials : nullptr;
    auto model = std::make_shared<Model>();
    model->surface.mesh = faces->mesh;
    model->bounds = faces->mesh.bounds();
    Paint paint = inner ? innerPaintOf(material) : paintOf(material);
    // Plastic is of any colour, and ours would clash with a model's own.
    if (constexpr double darkGrey = 0.3; inner && material == Material::Plastic && shape.fileMaterials &&
                                         shape.appearance && !shape.appearance->materials->empty())
        paint.colour.setConstant(darkGrey);
    shape.model = std::move(model);
    shape.worldFromShape.setIdentity();
    std::tie(shape.colour, shape.opacity, shape.material, shape.inner) =
        std::tie(paint.colour, paint.opacity, material, inner);
    shape.origins = std::move(origins);
    shape.appearance = keepsLooks ? std::move(faces) : nullptr;
    return shape;
}

/// Replaces the last shape, which is the whole object's.
void showBroken(std::vector<ShownShape>& shapes, const Object& object,
                const std::vector<const FrameBody*>& fragments) {
    const ShownShape whole = shapes.back();
    shapes.pop_back();
    std::set<Material> materials{object.material};
    for (const PartOverride& own : object.overrides)
        materials.insert(own.materialOr(object.material));
    for (const Material material : materials)
        for (const bool inner : {false, true})
            shapes.push_back(gatherFaces(whole, object, fragments, material, inner));
}

/// Where the shape of the object that has that name is. With no name, it is the world's.
Transform parentTransform(const std::string& name, const Scene& scene,
                          const std::vector<std::shared_ptr<const Model>>& models, double time,
                          const FrameContents* baked) {
    const std::optional<int> parent = objectNamed(name, scene.objects);
    if (!parent)
        return Transform::Identity();
    const Object& object = scene.objects[*parent];
    for (std::size_t i = 0;
         baked != nullptr && object.motion != Motion::Keyframed && i < baked->bodies.size(); ++i)
        if (baked->bodies[i].object == *parent)
            return baked->bodies[i].worldFromShape(object.scale);
    return authoredTransform(object, models[*parent].get(), time);
}

/// With the ghosts of its repeats.
void addCharge(std::vector<ShownShape>& shapes, const Scene& scene, int index,
               const std::shared_ptr<const Model>& model, const Transform& parent, double time,
               bool isBaked) {
    const auto add = [&](const Charge& burst, bool ghost) {
        shapes.push_back({{GroupId::Charges, index},
                          model,
                          -1,
                          trackedTransform(burst, *model, parent, time),
                          {1.0, 0.42, 0.12},
                          ghost});
    };
    const Charge& charge = scene.charges[index];
    add(charge, (isBaked && time > charge.delay) || !charge.enabled);
    for (const Charge& repeat : repeatsOf(charge, scene.turbulence.seed))
        add(repeat, true);
}

} // namespace

std::vector<ShownShape> arrangeObjects(const Scene& scene,
                                       const std::vector<std::shared_ptr<const Model>>& models, double time,
                                       const FrameContents* baked) {
    std::map<int, std::vector<const FrameBody*>> thrown;
    for (std::size_t i = 0; baked != nullptr && i < baked->bodies.size(); ++i)
        thrown[baked->bodies[i].object].push_back(&baked->bodies[i]);

    std::vector<ShownShape> shapes;
    for (int i = 0; i < int(scene.objects.size()); ++i) {
        const Object& object = scene.objects[i];
        const auto& model = models[i];
        if (!model)
            continue;
        const Paint paint = paintOf(object.material);
        addObject(shapes, object,
                  {{GroupId::Objects, i},
                   model,
                   -1,
                   Transform::Identity(),
                   paint.colour,
                   !object.enabled,
                   paint.opacity,
                   object.material},
                  time);
        if (object.motion == Motion::Fixed || object.motion == Motion::Keyframed || !thrown.contains(i))
            continue;
        if (std::ranges::all_of(thrown[i], [](const FrameBody* body) { return body->shard != nullptr; })) {
            showBroken(shapes, object, thrown[i]);
        } else {
            shapes.back().worldFromShape = thrown[i].front()->worldFromShape(object.scale);
        }
    }
    return shapes;
}

SplitObjects splitAsLoaded(const Scene& scene, ModelLibrary& library) {
    return {scene.objects, [&](const Object& object) { return library.peekParts(object.shape); }};
}

std::vector<ShownShape> arrangeScene(const Scene& authored, ModelLibrary& library, double clock,
                                     const FrameContents* baked) {
    const double time = std::max(0.0, clock);
    SplitObjects split = splitAsLoaded(authored, library);
    Scene scene = authored;
    scene.objects = std::move(split.objects);
    std::vector<std::shared_ptr<const Model>> models(scene.objects.size());
    std::ranges::transform(scene.objects, models.begin(),
                           [&](const Object& object) { return library.peek(object.shape); });
    std::vector<ShownShape> shapes = arrangeObjects(scene, models, time, baked);
    for (ShownShape& shape : shapes)
        shape.item.index = split.owners[shape.item.index];
    for (int i = 0; i < int(scene.charges.size()); ++i)
        if (const auto model = library.peek(filledShape(scene.charges[i])))
            addCharge(shapes, scene, i, model,
                      parentTransform(scene.charges[i].parent, scene, models, time, baked), time,
                      baked != nullptr);
    const double markerSize = 0.012 * (scene.domain.max - scene.domain.min).maxCoeff();
    for (int i = 0; i < int(scene.probes.size()); ++i)
        shapes.push_back({{GroupId::Probes, i},
                          library.peek({}),
                          -1,
                          Eigen::Translation3d(scene.probes[i].position) * Eigen::Scaling(markerSize),
                          {0.3, 0.9, 0.75}});
    for (int i = 0; i < int(scene.effects.size()); ++i)
        shapes.push_back({{GroupId::Effects, i},
                          library.peek({}),
                          -1,
                          Eigen::Translation3d(scene.effects[i].position) * Eigen::Scaling(3 * markerSize),
                          {1.0, 0.75, 0.25},
                          true});
    // A force's own shape would hide the set, and take its clicks.
    for (int i = 0; i < int(scene.forces.size()); ++i) {
        Force marker = scene.forces[i];
        marker.scale.setConstant(3 * markerSize);
        shapes.push_back(
            {{GroupId::Forces, i},
             library.peek({}),
             -1,
             trackedTransform(marker, parentTransform(marker.parent, scene, models, time, baked)),
             {0.44, 0.83, 1.0},
             true});
    }
    // A wedge with its edge at the eye, opening toward the target. It is a ghost, and so unseen from within.
    Shape wedge;
    wedge.type = ShapeType::Wedge;
    for (int i = 0; i < int(scene.cameras.size()); ++i) {
        const Camera still =
            cameraAt(scene.cameras[i], scene.time, ShotTiming(scene).frameOf(clock), ReadFile::Never);
        const OrbitCamera view = OrbitCamera::through(still, {1, 1});
        const Transform marker =
            Eigen::Translation3d(still.position) * rotationFromEuler({0, view.elevation, view.azimuth + 90}) *
            Eigen::Scaling(Vec3(markerSize * Vec3(4, 3, 1.7))) * Eigen::Translation3d(0.5, 0, 0);
        shapes.push_back({{GroupId::Cameras, i}, library.peek(wedge), -1, marker, {0.9, 0.9, 1}, true});
    }
    return shapes;
}

} // namespace brisance
