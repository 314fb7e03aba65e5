#include "core/solids/elements/TetMesh.h"

#include "core/solids/elements/NodeSampling.h"
#include "core/support/Error.h"
#include <libqhull_r/libqhull_r.h>
#include <unordered_map>

namespace brisance {

namespace {

/// A surface element with less than this share of the mean volume is flat.
constexpr double kFlatShare = 0.01;
/// The count of elements may be off by this share before the spacing is corrected...
constexpr double kCountTolerance = 0.07;
/// ...by the count's ratio to this power, which lies between a solid's ⅓ and a pane's ½.
constexpr double kSpacingExponent = 0.42;

/// Of points that span a box of size 1 about the origin, and are in general position. Those that touch the
/// far corners, which are added so that no flat face is on the hull, are left out.
std::vector<std::array<int, 4>> delaunay(std::vector<Vec3> points, Random& random) {
    const auto count = int(points.size());
    forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& corner) {
        points.emplace_back(8 * corner.cast<double>() - Vec3::Constant(4.5) + random.inUnitCube());
    });
    const auto qh = std::make_unique<qhT>();
    const std::unique_ptr<FILE, int (*)(FILE*)> log(std::fopen("/dev/null", "we"), std::fclose);
    std::string options = "qhull d Qt Qbb Q12 Pp";
    qh_zero(qh.get(), log.get());
    const int failure = qh_new_qhull(qh.get(), 3, int(points.size()), points.front().data(), False,
                                     options.data(), nullptr, log.get());
    std::vector<std::array<int, 4>> cells;
    for (const facetT* facet = qh->facet_list; failure == 0 && facet->next != nullptr; facet = facet->next) {
        std::array<int, 4> corners{};
        for (int i = 0; i < 4; ++i)
            corners[i] = qh_pointid(qh.get(), static_cast<vertexT*>(*(&facet->vertices->e[0].p + i))->point);
        std::ranges::sort(corners);
        if (facet->upperdelaunay == 0 && corners[3] < count)
            cells.push_back(corners);
    }
    int unused = 0;
    qh_freeqhull(qh.get(), False);
    qh_memfreeshort(qh.get(), &unused, &unused);
    if (failure == qh_ERRmem)
        throw std::bad_alloc();
    if (failure != 0)
        throw InputError(
            "it could not be filled with tetrahedra; try another seed or another number of elements");
    std::ranges::sort(cells);
    return cells;
}

void linkNeighbours(std::vector<Tet>& tets) {
    std::unordered_map<std::int64_t, std::pair<int, int>> open;
    for (int t = 0; t < int(tets.size()); ++t) {
        for (int face = 0; face < 4; ++face) {
            std::array<std::int64_t, 3> corners{};
            std::ranges::transform(kTetFaces[face], corners.begin(), [&](int c) { return tets[t].nodes[c]; });
            std::ranges::sort(corners);
            const auto [other, isNew] =
                open.try_emplace(corners[0] << 42 | corners[1] << 21 | corners[2], t, face);
            tets[t].neighbours[face] = isNew ? Tet::kOuter : other->second.first;
            if (!isNew)
                tets[other->second.first].neighbours[other->second.second] = t;
        }
    }
}

/// Four points of one flat face can make a tetrahedron with no volume.
void peelFlatTets(TetMesh& mesh, double flat) {
    do
        linkNeighbours(mesh.tets);
    while (std::erase_if(mesh.tets, [&](const Tet& tet) {
               return mesh.volume(tet) < flat && std::ranges::count(tet.neighbours, Tet::kOuter) > 0;
           }) > 0);
}

TetMesh meshAt(const Surface& solid, const RayMesh& rays, double volume, double spacing, int seed) {
    Random random(seed, 0);
    TetMesh mesh{sampleNodes(solid, rays, spacing, random), {}, spacing};
    const Box box = solid.mesh.bounds(solid.closed());
    const double size = box.sizes().maxCoeff();
    // In slabs, so that neighbours lie close in memory.
    int longest = 0;
    box.sizes().maxCoeff(&longest);
    std::ranges::stable_sort(mesh.nodes, {}, [&](const Vec3& node) { return node[longest]; });

    // Joggled, so that no four lie in a plane, and every tetrahedron has a handedness.
    TetMesh joggled = mesh;
    for (Vec3& node : joggled.nodes)
        node = (node - box.center() + 1e-5 * spacing * random.inUnitCube()) / size;
    for (const std::array<int, 4>& corners : delaunay(joggled.nodes, random)) {
        Tet tet{corners};
        if (joggled.volume(tet) < 0)
            std::swap(tet.nodes[2], tet.nodes[3]);
        Vec3 centre = Vec3::Zero();
        for (const int node : corners)
            centre += mesh.nodes[node] / 4;
        if (rays.encloses(centre, solid.closedCount()))
            mesh.tets.push_back(tet);
    }
    peelFlatTets(mesh, kFlatShare * volume / double(std::max<std::size_t>(1, mesh.tets.size())));
    return mesh;
}

} // namespace

TetMesh tetrahedralise(const Surface& solid, double volume, int count, int seed) {
    const RayMesh rays(solid.mesh.vertices, solid.closed());
    const double area = solid.mesh.area(solid.closed());
    // A fit to the count: about 4 for each cubic spacing of a solid, and 2.6 for each square spacing of a
    // thin one.
    const auto expected = [&](double spacing) {
        return std::max(4 * volume / std::pow(spacing, 3) + 0.8 * area / square(spacing),
                        2.6 * area / square(spacing));
    };
    double spacing = solid.mesh.bounds().sizes().maxCoeff();
    while (expected(spacing) < count)
        spacing *= 0.99;
    TetMesh mesh = meshAt(solid, rays, volume, spacing, seed);
    for (int round = 0; round < 3 && std::abs(double(mesh.tets.size()) / count - 1) > kCountTolerance;
         ++round) {
        spacing *= std::pow(std::clamp(double(mesh.tets.size()) / count, 0.25, 4.0), kSpacingExponent);
        mesh = meshAt(solid, rays, volume, spacing, seed);
    }
    return mesh;
}

} // namespace brisance
