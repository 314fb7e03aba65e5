#include "core/geometry/Stage.h"

#include "core/geometry/Review.h"
#include "core/scene/Bursts.h"
#include "core/scene/Parts.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Units.h"
#include "core/scene/Validation.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

namespace brisance {

namespace {

/// How a file's triangles are grouped matters only to such an object. Throws InputError if it names a part
/// that is not there.
std::uint64_t hashParts(const Object& object, const Model& model, std::uint64_t hash) {
    for (const PartOverride& own : object.overrides)
        if (std::ranges::count(model.partNames, own.part) == 0)
            throw InputError("object " + inQuotes(object.name) + ": " + inQuotes(object.shape.file) +
                             " has no part named " + inQuotes(own.part) + "; did you mean " +
                             inQuotes(nearestName(own.part, model.partNames)) + "?");
    for (const MeshSection& section : model.modelled->sections)
        hash = hashBytes(model.partNames[section.part], hashBytes(bytesOf(&section.end), hash));
    return hash;
}

} // namespace

Stage prepareStage(const Scene& scene, ModelLibrary& library) {
    validate(scene);
    Stage stage{scene, VoxelGrid::of(scene.domain), {}, {}, 0};
    stage.scene.objects = SplitObjects(scene.objects).objects;
    const auto load = [&](const Placed& placed, const Shape& shape,
                          const std::string& kind) -> std::shared_ptr<const Model> {
        try {
            return placed.enabled ? library.load(shape) : nullptr;
        } catch (const InputError& error) {
            throw InputError(kind + " " + inQuotes(placed.name) + ": " + error.what());
        }
    };
    for (const Charge& charge : scene.charges) {
        const auto& model = stage.chargeModels.emplace_back(load(charge, filledShape(charge), "charge"));
        if (model && model->surface.shells.empty())
            throw InputError(
                "charge " + inQuotes(charge.name) +
                ": its mesh encloses no volume; give it thickness, and an interior that is not hollow");
    }
    for (Object& object : stage.scene.objects) {
        const auto model = load(object, object.shape, "object");
        // All of its parts may have left it.
        object.enabled = model && !model->surface.mesh.triangles.empty();
        stage.objectModels.push_back(object.enabled ? model : nullptr);
    }
    stage.fingerprint = hashBytes(bakeSignature(stage.scene));
    for (std::size_t i = 0; i < stage.objectModels.size(); ++i)
        if (const Object& object = stage.scene.objects[i];
            object.enabled && (object.hasSeparateParts() || !object.overrides.empty()))
            stage.fingerprint = hashParts(object, *stage.objectModels[i], stage.fingerprint);
    for (const auto* models : {&stage.chargeModels, &stage.objectModels})
        for (const auto& model : *models)
            if (model)
                stage.fingerprint = hashBytes(bytesOf(&model->contentHash), stage.fingerprint);
    return stage;
}

Stage withRepeats(Stage stage) {
    const std::vector<Charge>& charges = stage.scene.charges;
    const int seed = stage.scene.turbulence.seed;
    for (std::size_t i = 0; i < charges.size(); ++i)
        stage.chargeModels.resize(stage.chargeModels.size() + repeatsOf(charges[i], seed, i).size(),
                                  std::shared_ptr(stage.chargeModels[i]));
    stage.scene.charges = withRepeats(charges, seed);
    return stage;
}

Transform startingTransform(const Object& object) {
    if (!object.followsKeys())
        return object.worldFromShape();
    const Key& first = *std::ranges::min_element(object.keys, {}, &Key::time);
    return Eigen::Translation3d(first.position) * rotationFromEuler(first.rotation) *
           Eigen::Scaling(object.scale);
}

std::vector<std::string> warningsAbout(const Model& model, const Transform& worldFromShape,
                                       const VoxelGrid& grid) {
    std::vector<std::string> warnings = model.surface.warnings;
    warnings.insert(warnings.end(), model.importWarnings.begin(), model.importWarnings.end());
    if (!transformed(model.bounds, worldFromShape).intersects(grid.bounds()))
        warnings.emplace_back("It lies outside the domain, where no air is simulated.");
    return warnings;
}

std::vector<std::string> warningsAbout(const Charge& charge, const Air& air) {
    if (!charge.enabled || !charge.explodes() || charge.pressure >= air.pressure / 2)
        return {};
    return {
        "At " + formatQuantity(charge.pressure, Dimension::Pressure, 3) +
        " it is far below the air's pressure, so it implodes. In a file or --set, a bare number is pascals."};
}

std::vector<std::string> warningsAbout(const Stage& stage) {
    return warningLines(reviewStage(stage, VoxelSizeCheck::Off), stage.scene);
}

} // namespace brisance
