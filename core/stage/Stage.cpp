#include "core/stage/Stage.h"

#include "core/scene/Bursts.h"
#include "core/scene/Parameter.h"
#include "core/scene/Parts.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Tracks.h"
#include "core/scene/Units.h"
#include "core/scene/Validation.h"
#include "core/stage/Review.h"
#include "core/stage/SceneHistory.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

namespace brisance {

namespace {

/// How a file's triangles are grouped matters only to such an object. Throws InputError if it names a part
/// that is not there.
std::uint64_t hashParts(const Object& object, const Model& model, std::uint64_t hash) {
    for (const PartOverride& own : object.overrides)
        requirePart(object.shape, model.partTree, own.part);
    for (const MeshSection& section : model.modelled->sections) {
        const RulingOverride ruling(object, model.partTree, section.part);
        hash = hashBytes(model.partTree.nodes[ruling.node].name, hashBytes(bytesOf(&section.end), hash));
    }
    return hash;
}

/// An object that has too many pieces to come apart is refused as soon as they can be counted: its parts
/// before the mesh is repaired, and its solids before it is weighed and cut. Each step takes longer than the
/// last.
std::shared_ptr<const Model> loadObject(const Object& object, ModelLibrary& library) {
    const auto requireFew = [](std::size_t count, const char* what) {
        if (count > kMaxLooseParts)
            throw InputError("its mesh has " + std::to_string(count) + what + ", and at most " +
                             std::to_string(kMaxLooseParts) +
                             " can come apart. Join the small ones, or leave their parts out.");
    };
    if (object.hasSeparateParts())
        requireFew(std::ranges::count(partsWanted(object.shape, *library.loadParts(object.shape)), true),
                   " separate parts");
    auto model = library.load(object.shape);
    const Surface& surface = model->surface;
    const auto isOuter = [&](const Surface::Shell& shell) {
        return surface.mesh.signedVolume(surface.trianglesOf(shell)) > 0;
    };
    if (surface.shells.size() > kMaxLooseParts && object.shell == kOff && usesCells(object))
        requireFew(std::ranges::count_if(surface.shells, isOuter), " loose solids");
    return model;
}

/// Returns what `work` does, and puts the item's name before an InputError.
template <class Work>
auto onBehalfOf(const char* kind, const Placed& placed, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(std::string(kind) + " " + inQuotes(placed.name) + ": " + error.what());
    }
}

/// Null if it is disabled.
std::shared_ptr<const Model> loadFilled(const char* kind, const Placed& placed, ModelLibrary& library) {
    return onBehalfOf(kind, placed, [&] {
        auto model = placed.enabled ? library.load(filledShape(placed)) : nullptr;
        if (model && model->surface.shells.empty())
            throw InputError(
                "its mesh encloses no volume; give it thickness, and an interior that is not hollow");
        return model;
    });
}

std::uint64_t hashParts(const Stage& stage, std::uint64_t hash) {
    for (std::size_t i = 0; i < stage.objectModels.size(); ++i)
        if (const Object& object = stage.scene.objects[i];
            object.enabled && (object.hasSeparateParts() || !object.overrides.empty()))
            hash =
                onBehalfOf("object", object, [&] { return hashParts(object, *stage.objectModels[i], hash); });
    return hash;
}

std::uint64_t hashModels(std::span<const std::shared_ptr<const Model>> models, std::uint64_t hash) {
    for (const auto& model : models)
        if (model)
            hash = hashBytes(bytesOf(&model->contentHash), hash);
    return hash;
}

EventHistory eventHistoryOf(const Stage& stage) {
    return historyOf(stage.scene, hashModels(stage.objectModels, hashParts(stage, 0)),
                     [&](Item item) { return modelOf(stage, item)->contentHash; });
}

} // namespace

Stage prepareStage(const Scene& scene, ModelLibrary& library) {
    validate(scene);
    Stage stage{scene, VoxelGrid::of(scene.domain), {}, {}, 0};
    Tracks(scene).applyPhysics(stage.scene, 0);
    stage.scene.objects =
        SplitObjects(scene.objects, [&](const Object& object) {
            return onBehalfOf("object", object, [&] { return library.loadParts(object.shape); });
        }).objects;
    for (const Charge& charge : scene.charges)
        stage.chargeModels.push_back(loadFilled("charge", charge, library));
    for (const Force& force : scene.forces)
        stage.forceModels.push_back(loadFilled("force", force, library));
    for (Object& object : stage.scene.objects) {
        const auto model = onBehalfOf("object", object,
                                      [&] { return object.enabled ? loadObject(object, library) : nullptr; });
        // All of its parts may have left it.
        object.enabled = model && !model->surface.mesh.triangles.empty();
        stage.objectModels.push_back(object.enabled ? model : nullptr);
    }
    stage.fingerprint =
        hashModels(stage.objectModels,
                   hashModels(stage.chargeModels, hashParts(stage, hashBytes(bakeSignature(stage.scene)))));
    stage.fingerprint = hashModels(stage.forceModels, stage.fingerprint);
    if (const EventHistory keys = historyOfKeys(stage.scene); !keys.onsets.empty())
        stage.fingerprint = hashBytes(bytesOf(&keys.onsets.back().fingerprint), stage.fingerprint);
    stage.history = eventHistoryOf(stage);
    return stage;
}

const std::shared_ptr<const Model>& modelOf(const Stage& stage, Item item) {
    return (item.group == GroupId::Charges  ? stage.chargeModels
            : item.group == GroupId::Forces ? stage.forceModels
                                            : stage.objectModels)[item.index];
}

Stage withRepeats(Stage stage) {
    const std::vector<Charge>& charges = stage.scene.charges;
    const auto authored = std::exchange(stage.chargeModels, {});
    for (const std::size_t source : sourcesOfBursts(charges))
        stage.chargeModels.push_back(authored[source]);
    stage.scene.charges = withRepeats(charges, stage.scene.turbulence.seed);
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
