#include "core/solids/cells/Component.h"

#include "core/geometry/MeshRepair.h"
#include "core/geometry/RayMesh.h"
#include "core/geometry/Shard.h"
#include "core/scene/Parts.h"
#include "core/stage/MaterialTable.h"

#include <tbb/parallel_for.h>

#include <map>
#include <unordered_map>

namespace brisance::cells {
namespace {

/// With only the vertices that they use. Its cost follows the triangles, and not the model, which may have
/// thousands of components.
TriangleMesh meshOf(const std::vector<Vec3>& vertices, std::span<const Triangle> triangles) {
    TriangleMesh mesh{{}, {triangles.begin(), triangles.end()}};
    std::unordered_map<std::uint32_t, std::uint32_t> numbers;
    for (Triangle& triangle : mesh.triangles) {
        for (std::uint32_t& corner : triangle) {
            const auto [entry, isNew] = numbers.try_emplace(corner, std::uint32_t(mesh.vertices.size()));
            if (isNew)
                mesh.vertices.push_back(vertices[corner]);
            corner = entry->second;
        }
    }
    return mesh;
}

Vec3 centroidOf(const TriangleMesh& mesh, const Triangle& t) {
    return (mesh.vertices[t[0]] + mesh.vertices[t[1]] + mesh.vertices[t[2]]) / 3;
}

/// Finds the modelled triangle that a repaired one was. Repair reorders, turns and welds them, but hardly
/// moves them.
class SourceFinder {
public:
    SourceFinder(const Appearance& modelled, std::span<const std::uint32_t> triangles)
        : _mesh(modelled.mesh) {
        Box bounds;
        for (const std::uint32_t i : triangles)
            bounds.extend(_mesh.bounds({&_mesh.triangles[i], 1}));
        constexpr double binsAcross = 1e5;
        _origin = bounds.min();
        _bin = bounds.sizes().maxCoeff() / binsAcross + 1e-30;
        for (const std::uint32_t i : triangles)
            _byBin.emplace_back(spatialHashKey(binOf(centroidOf(_mesh, _mesh.triangles[i]))), i);
        std::ranges::sort(_byBin);
    }

    /// Of two faces in one place, the one that faces as this does.
    std::uint32_t find(const TriangleMesh& mesh, const Triangle& triangle) const {
        const Vec3 centroid = centroidOf(mesh, triangle);
        const Vec3 reach = Vec3::Constant(_bin / 4);
        std::pair best(_bin, Shard::kUnseen);
        forEachIndex(binOf(centroid - reach), binOf(centroid + reach), [&](const Vec3i& bin) {
            for (const auto& [key, i] :
                 std::ranges::equal_range(_byBin, spatialHashKey(bin), {}, &Entry::first)) {
                const bool facesAway =
                    _mesh.areaVector(_mesh.triangles[i]).dot(mesh.areaVector(triangle)) < 0;
                best = std::min(best, {(centroidOf(_mesh, _mesh.triangles[i]) - centroid).norm() +
                                           (facesAway ? _bin / 4 : 0),
                                       i});
            }
        });
        return best.second;
    }

private:
    using Entry = std::pair<std::int64_t, std::uint32_t>;

    Vec3i binOf(const Vec3& point) const { return ((point - _origin) / _bin).array().floor().cast<int>(); }

    const TriangleMesh& _mesh;
    Vec3 _origin;
    double _bin;
    std::vector<Entry> _byBin;
};

/// Sorts one repaired surface into components.
class Sorter {
public:
    /// `finder` is null for a primitive.
    Sorter(const Object& object, const Model& model, const Surface& surface, const SourceFinder* finder)
        : _object(object), _model(model), _surface(surface), _finder(finder) {}

    std::vector<Component> run(std::span<const Vec3> charges) {
        addSheets(_surface.sheets());
        for (const std::vector<Surface::Shell>& shells : solids()) {
            std::vector<Triangle> triangles;
            std::vector<Triangle> modelled;
            for (const Surface::Shell& shell : shells) {
                const auto all = _surface.trianglesOf(shell);
                triangles.insert(triangles.end(), all.begin(), all.end());
                modelled.insert(modelled.end(), all.begin(),
                                all.begin() + std::ptrdiff_t(shell.capsBegin - shell.begin));
            }
            if (_object.shell != kOff || (_finder != nullptr && enclosesAny(triangles, charges)))
                addSheets(modelled);
            else
                add(triangles, partOf(triangles.front()), false);
        }
        for (const auto& [part, triangles] : _sheets)
            add(triangles, part, true);
        return std::move(_components);
    }

private:
    /// Each is an outer shell, and then its cavities.
    std::vector<std::vector<Surface::Shell>> solids() const {
        std::vector<std::vector<Surface::Shell>> found;
        std::vector<Box> bounds;
        // Repair lists the largest first, so a cavity's nearest container is the last that holds it.
        for (const Surface::Shell& shell : _surface.shells) {
            const Box box = _surface.mesh.bounds(_surface.trianglesOf(shell));
            if (_surface.mesh.signedVolume(_surface.trianglesOf(shell)) > 0) {
                found.push_back({shell});
                bounds.push_back(box);
                continue;
            }
            const auto outer =
                std::find_if(bounds.rbegin(), bounds.rend(), [&](const Box& b) { return b.contains(box); });
            if (outer != bounds.rend())
                found[bounds.rend() - outer - 1].push_back(shell);
        }
        return found;
    }

    bool enclosesAny(const std::vector<Triangle>& triangles, std::span<const Vec3> charges) const {
        const Box bounds = _surface.mesh.bounds(triangles);
        return std::ranges::any_of(charges, [&](const Vec3& scaled) {
            const Vec3 point = scaled.cwiseQuotient(_object.scale);
            return bounds.contains(point) &&
                   RayMesh(_surface.mesh.vertices, triangles).encloses(point, triangles.size());
        });
    }

    std::uint32_t partOf(const Triangle& triangle) const {
        const std::uint32_t source =
            _finder != nullptr ? _finder->find(_surface.mesh, triangle) : Shard::kUnseen;
        return source == Shard::kUnseen ? 0
                                        : std::ranges::upper_bound(_model.modelled->sections,
                                                                   std::size_t(source), {}, &MeshSection::end)
                                              ->part;
    }

    void addSheets(std::span<const Triangle> triangles) {
        for (const Triangle& triangle : triangles)
            _sheets[partOf(triangle)].push_back(triangle);
    }

    void add(const std::vector<Triangle>& triangles, std::uint32_t part, bool isSheet) {
        const RulingOverride ruling(_object, _model.partTree, part);
        Component made{meshOf(_surface.mesh.vertices, triangles), {}, ruling.node, _object.material, isSheet};
        for (std::size_t i = 0; _finder != nullptr && i < triangles.size(); ++i)
            made.sources.push_back(_finder->find(_surface.mesh, triangles[i]));
        if (ruling.own != nullptr)
            made.material = ruling.own->materialOr(made.material);
        made.mesh.transform(Transform(Eigen::Scaling(_object.scale)));
        made.area = made.mesh.area(made.mesh.triangles);
        made.volume = !isSheet                ? made.mesh.signedVolume(made.mesh.triangles)
                      : _object.shell != kOff ? made.area * _object.shell
                                              : made.area * materialRow(made.material).sheet;
        if (made.volume > 0)
            _components.push_back(std::move(made));
    }

    const Object& _object;
    const Model& _model;
    const Surface& _surface;
    const SourceFinder* _finder;
    std::map<std::uint32_t, std::vector<Triangle>> _sheets;
    std::vector<Component> _components;
};

} // namespace

std::vector<Component> componentsOf(const Object& object, const Model& model, std::span<const Vec3> charges) {
    if (!model.modelled)
        return Sorter(object, model, model.surface, nullptr).run(charges);
    // Separate parts, and those of another material, are repaired one by one, since welding would join those
    // that share faces.
    const Appearance& modelled = *model.modelled;
    const auto groupOfPart = [&](std::uint32_t part) -> std::size_t {
        const RulingOverride ruling(object, model.partTree, part);
        return object.hasSeparateParts() || ruling.own != nullptr ? ruling.node + 1 : 0;
    };
    const bool separate = object.hasSeparateParts() || !object.overrides.empty();
    std::vector<std::vector<std::uint32_t>> groups(model.partTree.nodes.size() + 1);
    std::uint32_t triangle = 0;
    for (const MeshSection& section : modelled.sections)
        for (auto& group = groups[groupOfPart(section.part)]; triangle < section.end; ++triangle)
            group.push_back(triangle);
    std::erase_if(groups, [](const auto& group) { return group.empty(); });

    std::vector<std::vector<Component>> found(groups.size());
    tbb::parallel_for(std::size_t(0), groups.size(), [&](std::size_t g) {
        Surface own;
        if (separate) {
            std::vector<Triangle> triangles;
            for (const std::uint32_t i : groups[g])
                triangles.push_back(modelled.mesh.triangles[i]);
            own = repairMesh(meshOf(modelled.mesh.vertices, triangles), object.shape.interior);
        }
        const SourceFinder finder(modelled, groups[g]);
        found[g] = Sorter(object, model, separate ? own : model.surface, &finder).run(charges);
    });
    std::vector<Component> all;
    for (std::vector<Component>& some : found)
        std::ranges::move(some, std::back_inserter(all));
    return all;
}

} // namespace brisance::cells
