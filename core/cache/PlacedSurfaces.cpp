#include "core/cache/PlacedSurfaces.h"

#include "core/stage/Track.h"

#include <map>

namespace brisance {
namespace {

/// A fragment that is narrower than this many voxels shuts nothing in, since gas passes all around it. Were
/// each a barrier, the margins that they keep clear would eat the dust of a falling wall.
constexpr double kNarrowestFragment = 4;

bool isNarrow(const Shard& shard, double voxel) {
    return (shard.mesh.bounds().sizes().array() < kNarrowestFragment * voxel).count() >= 2;
}

/// For each triangle, whether its file makes it glass.
std::vector<bool> glassOf(const Appearance& looks) {
    std::vector<bool> glass;
    for (std::size_t i = 0; i < looks.sections.size(); ++i) {
        const SurfaceMaterial* own = looks.materialOf(i);
        glass.resize(looks.sections[i].end, own != nullptr && own->isGlass());
    }
    return glass;
}

TriangleMesh panesOf(const PlacedSurface& surface, const Object& object) {
    const std::vector<bool> isGlassInFile =
        object.fileMaterials && surface.looks != nullptr ? glassOf(*surface.looks) : std::vector<bool>();
    const auto hasGlassAt = [&](std::size_t i) { return i < isGlassInFile.size() && isGlassInFile[i]; };
    const auto picked = [](const TriangleMesh& mesh, const auto& isGlass) {
        TriangleMesh panes;
        for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
            if (isGlass(i))
                panes.triangles.push_back(mesh.triangles[i]);
        if (!panes.triangles.empty())
            panes.vertices = mesh.vertices;
        return panes;
    };
    if (const Shard* shard = surface.body != nullptr ? surface.body->shard.get() : nullptr)
        return picked(shard->mesh, [&](std::size_t i) {
            return shard->materialOf(i, object.material) == Material::Glass ||
                   (i < shard->sources.size() && hasGlassAt(shard->sources[i]));
        });
    if (object.material == Material::Glass)
        return *surface.mesh;
    return isGlassInFile.empty() ? TriangleMesh() : picked(surface.looks->mesh, hasGlassAt);
}

} // namespace

std::vector<PlacedSurface> fixedSurfaces(const Stage& stage) {
    std::vector<PlacedSurface> placed;
    for (std::size_t i = 0; i < stage.objectModels.size(); ++i)
        if (const Model* model = stage.objectModels[i].get();
            model != nullptr && stage.scene.objects[i].motion == Motion::Fixed)
            placed.push_back({&model->surface.mesh, model->surface.closedCount(),
                              stage.scene.objects[i].worldFromShape(), i, model->appearance.get()});
    return placed;
}

std::vector<PlacedSurface> movingSurfaces(const Stage& stage, double time,
                                          const std::vector<FrameBody>& bodies) {
    std::vector<PlacedSurface> placed;
    const std::vector<Object>& objects = stage.scene.objects;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        const Model* model = stage.objectModels[i].get();
        if (model == nullptr || objects[i].motion != Motion::Keyframed)
            continue;
        const auto add = [&](const auto& moved, const std::vector<AnimationSample>& animation, int part) {
            const auto body = std::ranges::find_if(
                bodies, [&](const FrameBody& one) { return one.object == int(i) && one.part == part; });
            placed.push_back({&moved.surface.mesh, moved.surface.closedCount(),
                              trackedTransform(objects[i], animation, time), i, moved.appearance.get(),
                              body != bodies.end() ? &*body : nullptr});
        };
        if (!objects[i].keys.empty() || model->animatedParts.empty())
            add(*model, {}, -1);
        else
            for (int part = 0; part < int(model->animatedParts.size()); ++part)
                add(model->animatedParts[part], model->animatedParts[part].animation, part);
    }
    for (const FrameBody& body : bodies) {
        const auto i = std::size_t(body.object);
        // The window may have a stage from which a disabled object has since been taken.
        if (i >= objects.size() || !stage.objectModels[i] || objects[i].motion == Motion::Keyframed)
            continue;
        const Appearance* looks = stage.objectModels[i]->appearance.get();
        const Surface& whole = stage.objectModels[i]->surface;
        // A shard does not say which of its triangles are sheets, so if any may be, all count as such.
        if (body.shard)
            placed.push_back({&body.shard->mesh,
                              whole.sheets().empty() ? body.shard->mesh.triangles.size() : 0,
                              body.state.pose.worldFromBody(), i, looks, &body});
        else
            placed.push_back(
                {&whole.mesh, whole.closedCount(), body.worldFromShape(objects[i].scale), i, looks, &body});
    }
    return placed;
}

Barriers barriersOf(const Stage& stage, double time, const std::vector<FrameBody>& bodies) {
    std::map<int, int> bodyCounts;
    for (const FrameBody& body : bodies)
        ++bodyCounts[body.object];
    std::vector<PlacedSurface> surfaces = fixedSurfaces(stage);
    std::ranges::copy(movingSurfaces(stage, time, bodies), std::back_inserter(surfaces));
    std::vector<Barriers::Piece> pieces;
    for (const PlacedSurface& surface : surfaces) {
        const FrameBody* body = surface.body;
        if (body != nullptr && body->shard && bodyCounts[body->object] > 1 &&
            isNarrow(*body->shard, stage.grid.voxel))
            continue;
        const BodyState state = body != nullptr ? body->state : BodyState();
        pieces.push_back({surface.mesh,
                          surface.closedCount,
                          surface.worldFromMesh,
                          {state.pose.position, state.velocity, state.spin},
                          panesOf(surface, stage.scene.objects[surface.object])});
    }
    return {pieces, stage.grid, stage.scene.domain.boundaries};
}

} // namespace brisance
