#include "render/Arrangement.h"

#include "core/geometry/CameraTrack.h"
#include "core/geometry/Track.h"
#include "core/scene/Bursts.h"
#include "core/scene/Parts.h"
#include "render/OrbitCamera.h"
#include "render/Paint.h"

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

ShownShape gatherFaces(ShownShape shape, const std::vector<const FrameBody*>& fragments, bool inner) {
    auto model = std::make_shared<Model>();
    auto origins = std::make_shared<std::vector<Vec3f>>();
    TriangleMesh& mesh = model->surface.mesh;
    for (const FrameBody* fragment : fragments) {
        const Shard& shard = *fragment->shard;
        const auto first = std::uint32_t(mesh.vertices.size());
        const Transform worldFromBody = fragment->state.pose.worldFromBody();
        for (const Vec3& vertex : shard.mesh.vertices) {
            mesh.vertices.emplace_back(worldFromBody * vertex);
            origins->emplace_back((vertex + fragment->centre).cast<float>());
        }
        for (const Triangle& t : inner ? shard.inner() : shard.outer())
            mesh.triangles.push_back({first + t[0], first + t[1], first + t[2]});
    }
    model->bounds = mesh.bounds();
    shape.model = std::move(model);
    shape.origins = std::move(origins);
    shape.appearance = nullptr;
    shape.worldFromShape.setIdentity();
    if (inner) {
        const Paint paint = innerPaintOf(shape.material);
        shape.colour = paint.colour;
        shape.opacity = paint.opacity;
        shape.inner = true;
    }
    return shape;
}

/// Where the shape of the object that carries the charge is.
Transform parentTransform(const Charge& charge, const Scene& scene,
                          const std::vector<std::shared_ptr<const Model>>& models, double time,
                          const FrameContents* baked) {
    const std::optional<int> parent = parentOf(charge, scene.objects);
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
    for (const Charge& repeat : repeatsOf(charge, scene.turbulence.seed, index))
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
            const ShownShape whole = shapes.back();
            shapes.back() = gatherFaces(whole, thrown[i], false);
            shapes.push_back(gatherFaces(whole, thrown[i], true));
        } else {
            shapes.back().worldFromShape = thrown[i].front()->worldFromShape(object.scale);
        }
    }
    return shapes;
}

std::vector<ShownShape> arrangeScene(const Scene& authored, ModelLibrary& library, double time,
                                     const FrameContents* baked) {
    SplitObjects split(authored.objects);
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
            addCharge(shapes, scene, i, model, parentTransform(scene.charges[i], scene, models, time, baked),
                      time, baked != nullptr);
    const double markerSize = 0.012 * (scene.domain.max - scene.domain.min).maxCoeff();
    for (int i = 0; i < int(scene.probes.size()); ++i)
        shapes.push_back({{GroupId::Probes, i},
                          library.peek({}),
                          -1,
                          Eigen::Translation3d(scene.probes[i].position) * Eigen::Scaling(markerSize),
                          {0.3, 0.9, 0.75}});
    // A wedge with its edge at the eye, opening toward the target. It is a ghost, and so unseen from within.
    Shape wedge;
    wedge.type = ShapeType::Wedge;
    for (int i = 0; i < int(scene.cameras.size()); ++i) {
        const Camera still =
            cameraAt(scene.cameras[i], scene.time, scene.time.frameOf(time), ReadFile::Never);
        const OrbitCamera view = OrbitCamera::through(still, {1, 1});
        const Transform marker =
            Eigen::Translation3d(still.position) * rotationFromEuler({0, view.elevation, view.azimuth + 90}) *
            Eigen::Scaling(Vec3(markerSize * Vec3(4, 3, 1.7))) * Eigen::Translation3d(0.5, 0, 0);
        shapes.push_back({{GroupId::Cameras, i}, library.peek(wedge), -1, marker, {0.9, 0.9, 1}, true});
    }
    return shapes;
}

} // namespace brisance
