#include "ui/tools/Placing.h"

#include "ui/document/Transforms.h"

namespace brisance {

std::optional<Pick> pickAt(const ViewportWidget& viewport, const Pixel& pixel,
                           const std::vector<Item>& ignore) {
    const Ray ray = viewport.camera().rayThrough(pixel);
    std::vector<ShownShape> shapes = viewport.contents().shapes();
    std::erase_if(shapes, [&](const ShownShape& shape) {
        const Box bounds = shape.bounds();
        const bool lookedThrough = shape.item.group == GroupId::Cameras &&
                                   bounds.exteriorDistance(ray.origin()) < 1e-3 * bounds.diagonal().norm();
        return lookedThrough || std::ranges::find(ignore, shape.item) != ignore.end();
    });
    return pickShape(shapes, viewport.contents().workspace().stages.rays(), ray);
}

std::optional<Support> supportAt(const ViewportWidget& viewport, const Pixel& pixel,
                                 const std::vector<Item>& ignore, bool sectionCounts) {
    const ViewContents& contents = viewport.contents();
    const Domain& domain = contents.workspace().document.scene().domain;
    const Ray ray = viewport.camera().rayThrough(pixel);
    std::optional<Support> nearest;
    const auto consider = [&](const Spot& spot, bool onSection) {
        if (!nearest || (spot.point - nearest->spot.point).dot(ray.direction()) < 0)
            nearest = {spot, onSection};
    };

    std::vector<Item> ignored = ignore;
    for (const ShownShape& shape : contents.shapes())
        if (shape.item.group != GroupId::Objects)
            ignored.push_back(shape.item);
    if (const auto pick = pickAt(viewport, pixel, ignored))
        consider(pick->spot, false);
    if (const auto ground = pickPlane(2, domain.min.z(), ray); ground && ground->normal.z() > 0)
        consider(*ground, false);
    if (const auto& section = contents.feed().view().section; section && sectionCounts) {
        const auto spot = pickPlane(section->plane.axis, section->plane.position, ray);
        if (spot && section->valueAt(spot->point))
            consider(*spot, true);
    }
    return nearest;
}

void restItems(Scene& scene, ModelLibrary& library, const std::vector<Item>& items, const Support& support,
               double time) {
    Box bounds = boundsOf(scene, library, items, time);
    if (bounds.sizes().isZero() && !support.onSection)
        bounds = Box(bounds.min().array() - scene.domain.voxelSize(),
                     bounds.max().array() + scene.domain.voxelSize());
    const Vec3 offset = offsetToRest(bounds, support.spot.point, support.spot.normal);
    for (const Item item : items)
        moveBy(scene, item, offset, time);
}

} // namespace brisance
