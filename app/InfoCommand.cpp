#include "app/Commands.h"

#include "core/gas/Burning.h"
#include "core/gas/Gas.h"
#include "core/gas/Simd.h"
#include "core/geometry/Voxeliser.h"
#include "core/scene/JsonText.h"
#include "core/scene/Parts.h"
#include "core/shot/PlacedEffects.h"
#include "core/simulation/MemoryBudget.h"
#include "core/solids/bodies/Body.h"
#include "core/stage/Fireball.h"
#include "core/stage/Resize.h"
#include "core/stage/Review.h"
#include "core/stage/Stage.h"
#include "core/stage/Track.h"
#include "core/support/Text.h"
#include "render/images/TextureReview.h"

#include <nlohmann/json.hpp>

#include <iostream>
#include <set>

namespace brisance {
namespace {

template <class Vector>
Json triple(const Vector& v) {
    return Json::array({v.x(), v.y(), v.z()});
}

Json warningsOf(const Review& review, Item item) {
    Json texts = Json::array();
    for (const Review::Warning& warning : review.warnings)
        if (warning.item == item)
            texts.push_back(warning.text);
    return texts;
}

Json describe(const Placed& placed, const Model& model, const Transform& worldFromShape,
              const VoxelGrid& grid, const Json& warnings) {
    const Surface surface = model.surface.transformed(worldFromShape);
    const Box bounds = surface.mesh.bounds();
    return {{"name", placed.name},
            {"min", triple(bounds.min())},
            {"max", triple(bounds.max())},
            {"voxel_volume", voxelVolume(surface, grid)},
            {"triangles", surface.visible().size()},
            {"warnings", warnings}};
}

Json describe(const Stage& stage, const Review& review) {
    const Scene& scene = stage.scene;
    Json charges = Json::array();
    for (std::size_t i = 0; i < scene.charges.size(); ++i) {
        const Charge& charge = scene.charges[i];
        if (!charge.enabled)
            continue;
        const Model& model = *stage.chargeModels[i];
        Json entry = describe(
            charge, model, authoredTransform(charge, model, scene.objects, stage.objectModels, charge.delay),
            stage.grid, warningsOf(review, {GroupId::Charges, int(i)}));
        const Conserved held = entry["voxel_volume"].get<double>() *
                               GasState::atRest(charge.pressure, charge.temperature).conserved();
        entry["mass"] = charge.explodes() ? held[kDensity] : charge.fuelMass;
        entry["energy"] = charge.explodes() ? held[kEnergy] : charge.fuelMass * kHeatOfFuel;
        entry["fireball"] = expectedFireball(charge, chargeVolume(stage, i), scene.air);
        charges.push_back(entry);
    }
    Json objects = Json::array();
    std::set<std::string> outlined;
    for (int i = 0; i < int(scene.objects.size()); ++i) {
        const Object& object = scene.objects[i];
        if (!object.enabled)
            continue;
        Json entry = describe(object, *stage.objectModels[i], startingTransform(object), stage.grid,
                              warningsOf(review, {GroupId::Objects, i}));
        if (const std::vector<std::string>& parts = stage.objectModels[i]->partNames; !parts.empty())
            entry["parts"] = parts;
        // Once for each file, and not again for each part that leaves its object.
        if (const PartTree& tree = stage.objectModels[i]->partTree;
            tree.partCount > 1 && outlined.insert(object.shape.file).second)
            for (const PartTree::Row& row : outlineOf(tree))
                entry["outline"].push_back({{"name", row.name}, {"depth", row.depth}});
        if (object.motion == Motion::Rigid) {
            const Body body(stage, i, Body::kWhole);
            entry["mass"] = body.mass;
            entry["centre_of_mass"] = triple(body.startingState().pose.position);
        }
        objects.push_back(entry);
    }
    const Json domain = {{"min", triple(stage.grid.bounds().min())},
                         {"max", triple(stage.grid.bounds().max())},
                         {"voxel", stage.grid.voxel},
                         {"cells", triple(stage.grid.cells)},
                         {"most_memory", bakeMemory(double(stage.grid.cellCount()), scene)}};
    return {{"domain", domain},
            {"simd", simdTargets()},
            {"charges", charges},
            {"objects", objects},
            {"warnings", warningLines(review, scene)}};
}

void printOutline(const Json& rows) {
    // More would bury the rest of the description.
    constexpr std::size_t mostRows = 200;
    std::cout << "  parts:\n";
    for (std::size_t i = 0; i < std::min(rows.size(), mostRows); ++i)
        std::cout << std::string(4 + 2 * rows[i]["depth"].get<std::size_t>(), ' ')
                  << rows[i]["name"].get<std::string>() << '\n';
    if (rows.size() > mostRows)
        std::cout << "    and " << rows.size() - mostRows << " more, which --json lists\n";
}

void printForPeople(const Json& info) {
    const auto text = [](const Json& v, const char* separator) {
        return joined({formatNumber(v[0], 5), formatNumber(v[1], 5), formatNumber(v[2], 5)}, separator);
    };
    const Json& domain = info["domain"];
    std::cout << "domain: " << text(domain["cells"], " × ") << " voxels of " << formatNumber(domain["voxel"])
              << " m, at most " << formatBytes(domain["most_memory"]) << " of memory\n";
    auto unprinted = info["warnings"].get<std::vector<std::string>>();
    for (const std::string kind : {"charge", "object"}) {
        for (const Json& entry : info[kind + "s"]) {
            std::cout << kind << " " << entry["name"] << ": from (" << text(entry["min"], ", ") << ") to ("
                      << text(entry["max"], ", ") << "), " << formatNumber(entry["voxel_volume"], 4) << " m³"
                      << (entry.contains("mass") ? ", " + formatNumber(entry["mass"], 4) + " kg" : "")
                      << '\n';
            for (const std::string& warning : entry["warnings"].get<std::vector<std::string>>()) {
                std::cout << "  warning: " << warning << '\n';
                std::erase(unprinted,
                           joined({kind, inQuotes(entry["name"].get<std::string>()) + ":", warning}, " "));
            }
            if (entry.contains("outline"))
                printOutline(entry["outline"]);
        }
    }
    // Those of probes and of disabled items, which have no line of their own.
    for (const std::string& line : unprinted)
        std::cout << "warning: " << line << '\n';
}

} // namespace

int runInfo(const InfoArguments& arguments) {
    auto [stage, review] = loadReviewedStage(arguments.scene);
    std::ranges::copy(reviewTextures(stage).warnings, std::back_inserter(review.warnings));
    ModelLibrary library;
    const PlacedEffects effects = placeEffects(stage.scene, library, arguments.scene.file);
    for (const auto* some : {&effects.faults, &effects.notes})
        std::ranges::copy(*some, std::back_inserter(review.warnings));
    const Json info = describe(stage, review);
    if (arguments.json)
        std::cout << formatJson(info);
    else
        printForPeople(info);
    return 0;
}

} // namespace brisance
