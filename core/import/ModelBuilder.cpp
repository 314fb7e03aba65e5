#include "core/import/ModelBuilder.h"

#include "core/geometry/MeshRepair.h"
#include "core/geometry/StandIn.h"
#include "core/scene/PartTree.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// A file that a program has put together itself may have only its parts' names.
PartTree partTreeOf(const MeshFile& file) {
    PartTree tree = file.partTree;
    for (; tree.partCount < file.partNames.size(); ++tree.partCount)
        tree.nodes.push_back({file.partNames[tree.partCount]});
    return tree;
}

Appearance appearanceOf(const ImportedPart& part, const std::vector<bool>& wanted,
                        const std::shared_ptr<const std::vector<SurfaceMaterial>>& materials) {
    Appearance all{part.mesh, part.attributes, part.sections, materials, part.deformation};
    const auto isWanted = [&](const MeshSection& section) { return wanted[section.part]; };
    if (std::ranges::all_of(all.sections, isWanted))
        return all;
    std::vector<Triangle> triangles;
    std::vector<MeshSection> sections;
    for (std::size_t i = 0; i < all.sections.size(); ++i) {
        if (!isWanted(all.sections[i]))
            continue;
        triangles.insert(triangles.end(), all.trianglesOf(i).begin(), all.trianglesOf(i).end());
        sections.push_back({triangles.size(), all.sections[i].part, all.sections[i].material});
    }
    all.mesh.triangles = std::move(triangles);
    all.sections = std::move(sections);
    all.compact();
    return all;
}

/// Names the part that has a vertex at a point.
PartNamer partNamer(const Appearance& whole, const std::vector<std::string>& names) {
    if (names.size() < 2)
        return {};
    return [&](const Vec3& point) {
        for (std::size_t section = 0; section < whole.sections.size(); ++section)
            for (const Triangle& triangle : whole.trianglesOf(section))
                for (const std::uint32_t corner : triangle)
                    if (whole.mesh.vertices[corner] == point)
                        return names[whole.sections[section].part];
        return std::string();
    };
}

} // namespace

Model buildModel(const Shape& shape, const MeshFile& file) {
    const auto materials = std::make_shared<const std::vector<SurfaceMaterial>>(file.materials);
    const bool animated =
        std::ranges::any_of(file.parts, [](const ImportedPart& part) { return !part.animation.empty(); });
    Model model;
    model.partNames = file.partNames;
    model.partTree = partTreeOf(file);
    const std::vector<bool> wanted = partsWanted(shape, model.partTree);
    model.importWarnings = file.warnings;
    const auto whole = std::make_shared<Appearance>(Appearance{{}, {}, {}, materials});
    for (const ImportedPart& part : file.parts) {
        Appearance own = appearanceOf(part, wanted, materials);
        if (own.mesh.triangles.empty())
            continue;
        model.contentHash = hashList(own.mesh.triangles, hashList(own.mesh.vertices, model.contentHash));
        for (const AnimationSample& sample : part.animation)
            model.contentHash = hashBytes(bytesOf(&sample.time),
                                          hashBytes(bytesOf(&sample.movedFromRest), model.contentHash));
        if (!animated) {
            *whole = std::move(own);
            continue;
        }
        whole->append(own);
        model.animatedParts.push_back({part.name, repairMesh(own.mesh, shape.interior), part.animation});
        model.animatedParts.back().appearance = std::make_shared<const Appearance>(std::move(own));
    }
    if (whole->sections.empty() && !shape.without.empty())
        return model;
    std::erase_if(model.animatedParts,
                  [](const Model::Part& part) { return part.surface.mesh.triangles.empty(); });
    model.surface = repairMesh(whole->mesh, shape.interior, partNamer(*whole, file.partNames));
    if (!(model.surface.mesh.area(model.surface.mesh.triangles) > 0))
        throw InputError("cannot import " + inQuotes(shape.file) + ": it has no faces with any area" +
                         (file.warnings.empty() ? "" : ". " + joined(file.warnings, " ")));
    model.standIn = standInFor(*whole);
    model.modelled = whole;
    if (!whole->attributes.empty() || !materials->empty() ||
        std::ranges::any_of(file.parts, [](const ImportedPart& part) { return !part.deformation.empty(); }))
        model.appearance = whole;
    else
        for (Model::Part& part : model.animatedParts)
            part.appearance = nullptr;
    return model;
}

} // namespace brisance
