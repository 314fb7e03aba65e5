#include "ui/document/StageFacts.h"

#include "core/geometry/MassProperties.h"
#include "core/scene/Parts.h"
#include "core/stage/Fireball.h"
#include "core/stage/MaterialTable.h"
#include "core/stage/Resize.h"
#include "render/images/TextureImage.h"

namespace brisance {

StageFacts StageFacts::of(const Stage& stage, ModelLibrary& library) {
    const Scene& scene = stage.scene;
    StageFacts facts{brisance::effectSize(stage), std::vector<double>(scene.charges.size()),
                     std::vector<double>(scene.objects.size())};
    for (std::size_t i = 0; i < scene.charges.size(); ++i)
        if (stage.chargeModels[i])
            facts.fireballs[i] = expectedFireball(scene.charges[i], chargeVolume(stage, i), scene.air);
    for (std::size_t i = 0; i < scene.objects.size(); ++i)
        if (const Object& object = scene.objects[i]; stage.objectModels[i] && object.motion == Motion::Rigid)
            facts.masses[i] =
                materialOf(object).density * massPropertiesOf(stage.objectModels[i]->surface.transformed(
                                                                  Transform(Eigen::Scaling(object.scale))),
                                                              object.shell)
                                                 .volume;
    for (const Object& object : scene.objects) {
        // One that all its parts have left is not on the stage.
        const auto model = library.peek(object.shape);
        facts.partNames.push_back(model ? model->partNames : std::vector<std::string>());
        facts.partOutlines.push_back(model ? outlineOf(model->partTree) : std::vector<PartTree::Row>());
        if (model && model->appearance)
            for (const SurfaceMaterial& material : *model->appearance->materials)
                TextureImage::of(material.maps[SurfaceMaterial::kColourMap]);
    }
    return facts;
}

std::optional<double> StageFacts::automaticValue(const Scene& scene, Item item,
                                                 const Parameter& parameter) const {
    if (item.group != GroupId::Objects)
        return {};
    const Object& object = scene.objects[item.index];
    const MaterialRow& row = materialRow(object.material);
    if (parameter.key == "mass" && std::size_t(item.index) < masses.size() && masses[item.index] > 0)
        return masses[item.index];
    for (const auto& [key, value] : {std::pair("density", row.bulk.density),
                                     {"friction", row.bulk.friction},
                                     {"stiffness", row.fracture.stiffness},
                                     {"toughness", row.fracture.toughness}})
        if (parameter.key == key)
            return value;
    return {};
}

} // namespace brisance
