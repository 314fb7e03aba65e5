#include "render/contents/EffectShapes.h"

#include "render/contents/DebrisLooks.h"

namespace brisance {

std::vector<ShownShape> shapesAfter(const Stage& stage, const FrameContents& contents, double seconds) {
    FrameContents later{contents.index, contents.time + seconds, contents.bodies, {}, {}};
    for (FrameBody& body : later.bodies)
        body.state = body.state.after(seconds);
    std::vector<ShownShape> shapes = arrangeObjects(stage.scene, stage.objectModels, later.time, &later);
    if (!contents.debris.clods.empty())
        shapes.push_back(clodShape(contents.debris, stage.scene.debrisLook, seconds));
    return shapes;
}

void addEffectShapes(std::vector<ShownShape>& shapes, const std::vector<ShownShape>& own,
                     const PlacedEffect& effect, const Transform& worldFromEffect) {
    for (const ShownShape& shape : own) {
        if (shape.item.group == GroupId::Objects &&
            !effect.shows(effect.stage->scene.objects[shape.item.index]))
            continue;
        ShownShape& placed = shapes.emplace_back(shape);
        placed.item = {GroupId::Effects, effect.owner};
        placed.worldFromShape = worldFromEffect * shape.worldFromShape;
    }
}

} // namespace brisance
