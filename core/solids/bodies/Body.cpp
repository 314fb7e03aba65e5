#include "core/solids/bodies/Body.h"

#include "core/geometry/MassProperties.h"
#include "core/solids/bodies/Piece.h"
#include "core/solids/bodies/SurfaceSamples.h"
#include "core/stage/MaterialTable.h"
#include "core/stage/Track.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

#include <tbb/task_arena.h>

namespace brisance {
namespace {

/// A fragment is voxelised if its area is over this many voxel faces and its radius over this many voxels. A
/// smaller one would flicker in and out of the grid.
constexpr double kLeastVoxelisedArea = 8;
constexpr double kLeastVoxelisedRadius = 0.7;

/// Sheets have two sides.
double wettedArea(const Surface& surface) {
    return surface.mesh.area(surface.mesh.triangles) + surface.mesh.area(surface.sheets());
}

/// A convex body's mean projected area is a quarter of its surface (Cauchy's formula). Any other's is no more
/// than its box's.
double meanSilhouette(const Surface& surface, const Box& bounds) {
    const Vec3 size = bounds.sizes();
    return std::min(wettedArea(surface), 2 * size.dot(Vec3(size.y(), size.z(), size.x()))) / 4;
}

} // namespace

Body::Body(const PhysicalStage& stage, int objectIndex, int partIndex)
    : index(objectIndex), part(partIndex), _object(&stage.scene.objects[objectIndex]) {
    const Model& model = *stage.objectModels[index];
    name = _object->name;
    if (part != kWhole) {
        _animation = &model.animatedParts[part].animation;
        if (model.animatedParts.size() > 1)
            name += "#" + std::to_string(part + 1);
    }
    surface = (part == kWhole ? model.surface : model.animatedParts[part].surface)
                  .transformed(Transform(Eigen::Scaling(_object->scale)));
    if (moves()) {
        const MassProperties unit =
            massPropertiesOf(surface, _object->motion == Motion::Rigid ? _object->shell : kOff);
        if (isRigid() && unit.volume <= 0)
            throw InputError("object " + inQuotes(name) +
                             ": it has no volume or area to weigh, so it cannot be rigid");
        centre = unit.centre;
        surface.mesh.transform(Transform(Eigen::Translation3d(-centre)));
        if (isRigid()) {
            mass = _object->motion == Motion::Rigid && _object->mass > 0
                       ? _object->mass
                       : materialOf(*_object).density * unit.volume;
            inertia = mass / unit.volume * unit.inertia;
        }
    }
    bounds = surface.mesh.bounds();
    radius = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).norm();
    if (isRigid()) {
        dragArea = meanSilhouette(surface, bounds);
        sampleSpacing = sampleSpacingFor(*this, stage.grid.voxel / 2);
        samples = sampleWettedSurface(*this, sampleSpacing);
    }
}

Body::Body(const PhysicalStage& stage, const Piece& piece, Senses senses)
    : index(piece.is.object), centre(piece.shape->restCentre), held(piece.is.held), fragment(piece.shape),
      mass(fragment->mass), inertia(fragment->inertia), _object(&stage.scene.objects[index]) {
    nameAfter(piece);
    const TriangleMesh& mesh = fragment->shard.mesh;
    feelsBlows = senses.feelsBlows;
    surface.mesh = mesh;
    std::ranges::rotate(surface.mesh.triangles,
                        surface.mesh.triangles.begin() + std::ptrdiff_t(fragment->sheetCount));
    if (const std::size_t closed = mesh.triangles.size() - fragment->sheetCount; closed > 0)
        surface.shells = {{0, closed, closed}};
    bounds = mesh.bounds();
    for (const Vec3& vertex : mesh.vertices)
        radius = std::max(radius, vertex.norm());
    meetsGas = held || (wettedArea(surface) > kLeastVoxelisedArea * square(stage.grid.voxel) &&
                        radius > kLeastVoxelisedRadius * stage.grid.voxel);
    dragArea = meanSilhouette(surface, bounds);
    if (meetsGas && !(held && senses.samplesGasItself)) {
        sampleSpacing = sampleSpacingFor(*this, stage.grid.voxel / 2);
        samples = sampleWettedSurface(*this, sampleSpacing);
    }
}

void Body::nameAfter(const Piece& piece) {
    isRubble = piece.is.number > 0;
    name = isRubble ? _object->name + "#" + std::to_string(piece.is.number) : _object->name;
}

BodyState Body::startingState() const {
    if (_object->motion == Motion::Keyframed)
        return BodyState::between(trackedPose(0), trackedPose(1e-7), 1e-7);
    const Quaternion rotation = rotationFromEuler(_object->rotation);
    const Pose pose{_object->position + rotation * centre, rotation};
    return isRigid() ? BodyState{pose, _object->velocity, _object->angularVelocity * kRadiansPerDegree}
                     : BodyState{pose};
}

Pose Body::trackedPose(double time) const {
    static const std::vector<AnimationSample> still;
    const Transform worldFromScaled =
        trackedTransform(*_object, _animation != nullptr ? *_animation : still, time) *
        Eigen::Scaling(Vec3(_object->scale.cwiseInverse()));
    return {worldFromScaled * centre, Quaternion(worldFromScaled.rotation())};
}

Pose Body::sweptPose(double start, double end) const {
    if (_animation == nullptr)
        return trackedPose(end);
    const auto after = [&](double time) {
        return std::ranges::upper_bound(*_animation, time * _object->animationSpeed, {},
                                        &AnimationSample::time);
    };
    const auto last = after(end);
    const bool jumps = std::ranges::adjacent_find(after(start), last, {}, &AnimationSample::time) != last;
    return trackedPose(jumps ? start : end);
}

const RayMesh& Body::rays() const {
    // Isolated, so that a thread waiting on Embree's tasks takes none of ours that would wait on this.
    std::call_once(_rays->built, [&] {
        tbb::this_task_arena::isolate(
            [&] { _rays->mesh = RayMesh(surface.mesh.vertices, surface.mesh.triangles); });
    });
    return _rays->mesh;
}

std::vector<Body> makeBodies(const PhysicalStage& stage) {
    std::vector<Body> bodies;
    for (int index = 0; index < int(stage.scene.objects.size()); ++index) {
        const Object& object = stage.scene.objects[index];
        const Model* model = stage.objectModels[index].get();
        if (model == nullptr)
            continue;
        if (object.motion == Motion::Keyframed && object.keys.empty() && !model->animatedParts.empty())
            for (int part = 0; part < int(model->animatedParts.size()); ++part)
                bodies.emplace_back(stage, index, part);
        else
            bodies.emplace_back(stage, index, Body::kWhole);
    }
    return bodies;
}

} // namespace brisance
