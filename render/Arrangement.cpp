#include "render/Arrangement.h"

#include "core/flow/walls/Walls.h"
#include "core/solids/Track.h"
#include "render/OrbitCamera.h"

namespace brisance {
namespace {

Vec3 colourOf(Material material) {
    constexpr std::array<std::array<double, 3>, 8> colours{{
        {0.66, 0.66, 0.64}, // concrete
        {0.68, 0.36, 0.27}, // brick
        {0.58, 0.78, 0.84}, // glass
        {0.88, 0.86, 0.80}, // ceramic
        {0.50, 0.56, 0.64}, // steel
        {0.72, 0.55, 0.34}, // wood
        {0.32, 0.62, 0.52}, // plastic
        {0.86, 0.82, 0.52}, // foam
    }};
    return Vec3(colours[std::size_t(material)].data());
}

void addObject(std::vector<ShownShape>& shapes, const Object& object, ShownShape shape, double time) {
    const bool keyed = object.motion == Motion::Keyframed;
    if (!keyed || !object.keys.empty() || shape.model->animatedParts.empty()) {
        shape.worldFromShape = keyed ? trackedTransform(object, {}, time) : object.worldFromShape();
        shapes.push_back(shape);
        return;
    }
    for (shape.part = 0; shape.part < int(shape.model->animatedParts.size()); ++shape.part) {
        shape.worldFromShape =
            trackedTransform(object, shape.model->animatedParts[shape.part].animation, time);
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
    shape.worldFromShape.setIdentity();
    if (inner) {
        // A fresh break is paler than a weathered face, and glass is seen along its depth there.
        shape.colour =
            shape.opacity < 1 ? Vec3(0.62, 0.90, 0.82) : Vec3(0.72 * shape.colour + Vec3(0.27, 0.24, 0.19));
        shape.opacity = 1;
        shape.inner = true;
    }
    return shape;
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
        addObject(shapes, object,
                  {{GroupId::Objects, i},
                   model,
                   -1,
                   Transform::Identity(),
                   colourOf(object.material),
                   !object.enabled,
                   object.material == Material::Glass ? 0.35 : 1,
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

std::vector<ShownShape> arrangeScene(const Scene& scene, ModelLibrary& library, double time,
                                     const FrameContents* baked) {
    std::vector<std::shared_ptr<const Model>> models(scene.objects.size());
    std::ranges::transform(scene.objects, models.begin(),
                           [&](const Object& object) { return library.peek(object.shape); });
    std::vector<ShownShape> shapes = arrangeObjects(scene, models, time, baked);
    for (int i = 0; i < int(scene.charges.size()); ++i) {
        const Charge& charge = scene.charges[i];
        const bool spent = baked != nullptr && time > charge.delay;
        if (const auto model = library.peek(filledShape(charge)))
            shapes.push_back({{GroupId::Charges, i},
                              model,
                              -1,
                              charge.worldFromShape(),
                              {1.0, 0.42, 0.12},
                              spent || !charge.enabled});
    }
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
        const OrbitCamera view = OrbitCamera::through(scene.cameras[i], {1, 1});
        const Transform marker = Eigen::Translation3d(scene.cameras[i].position) *
                                 rotationFromEuler({0, view.elevation, view.azimuth + 90}) *
                                 Eigen::Scaling(Vec3(markerSize * Vec3(4, 3, 1.7))) *
                                 Eigen::Translation3d(0.5, 0, 0);
        shapes.push_back({{GroupId::Cameras, i}, library.peek(wedge), -1, marker, {0.9, 0.9, 1}, true});
    }
    return shapes;
}

std::vector<Vec3f> closedFaces(const std::vector<ShownShape>& shapes, const VoxelGrid& grid) {
    const BrickLayout layout(grid);
    Walls walls(layout);
    for (int i = 0; i < int(shapes.size()); ++i)
        if (shapes[i].item.group == GroupId::Objects && !shapes[i].ghost)
            walls.place(i, makeFootprint(shapes[i].surface(), shapes[i].worldFromShape, layout));
    walls.update();

    std::vector<Vec3f> corners;
    for (int index = 0; index < layout.brickCount(); ++index) {
        if (walls.brick(index) == nullptr)
            continue;
        for (const CutCell& cut : walls.brick(index)->cuts()) {
            const Vec3 centre = layout.centre(layout.firstCell(index) + BrickLayout::offsetOf(cut.cell));
            for (int side = 0; side < 6; ++side) {
                // A hair toward the gas, so that the two faces of a sheet do not flicker.
                const Vec3 middle = centre + 0.49 * grid.voxel * stepAcross(side).cast<double>();
                const Vec3 u = 0.5 * grid.voxel * Vec3::Unit((side / 2 + 1) % 3);
                const Vec3 v = 0.5 * grid.voxel * Vec3::Unit((side / 2 + 2) % 3);
                if (cut.isClosed(side))
                    for (const Vec3& corner :
                         std::array<Vec3, 4>{middle - u - v, middle + u - v, middle + u + v, middle - u + v})
                        corners.emplace_back(corner.cast<float>());
            }
        }
    }
    return corners;
}

} // namespace brisance
