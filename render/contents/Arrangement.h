#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/import/ModelLibrary.h"
#include "core/scene/Parameter.h"
#include "core/scene/Parts.h"

namespace brisance {

/// A charge, an object, one animated part of an object, or a probe, where it stands at some time.
struct ShownShape {
    Item item;
    std::shared_ptr<const Model> model;
    int part = -1;
    Transform worldFromShape = Transform::Identity();
    Vec3 colour{1, 1, 1};
    /// Disabled, or a charge that has gone off.
    bool ghost = false;
    double opacity = 1; ///< Less for glass.
    /// For objects.
    Material material = Material::Concrete;
    bool inner = false; ///< The faces of cracks.
    /// For fragments: where each vertex was in the whole object, so that a pattern stays on them.
    std::shared_ptr<const std::vector<Vec3f>> origins{};
    /// What is drawn in place of the surface, if it is not null.
    std::shared_ptr<const Appearance> appearance{};
    bool fileMaterials = false; ///< Whether that keeps its own colours.

    const Surface& surface() const { return part < 0 ? model->surface : model->animatedParts[part].surface; }
    Box bounds() const { return transformed(model->bounds, worldFromShape); }
};

/// The objects that have a model in the list, which has a place for each. `baked` is the scene's own frame at
/// that time, or null: then rigid bodies stand where they start. A broken object is two shapes for each of
/// its materials, in the world: its outer faces and its inner ones.
std::vector<ShownShape> arrangeObjects(const Scene& scene,
                                       const std::vector<std::shared_ptr<const Model>>& models, double time,
                                       const FrameContents* baked);

/// The scene's objects as a stage has them, by the files that the library has at hand.
SplitObjects splitAsLoaded(const Scene& scene, ModelLibrary& library);

/// As arrangeObjects, for all whose shape the library has at hand, with markers for probes, effects, forces
/// and cameras. `clock` is as ShotTiming has it. A part that is a body of its own has its object's item.
std::vector<ShownShape> arrangeScene(const Scene& scene, ModelLibrary& library, double clock,
                                     const FrameContents* baked);

} // namespace brisance
