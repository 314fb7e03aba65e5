#include "core/solids/cells/ClusterShape.h"

#include "core/solids/cells/DisjointSets.h"
#include "core/solids/cells/Springs.h"

namespace brisance::cells {
namespace {

/// Among more cells than this, a lone one of under that share of the usual section is debris.
constexpr std::size_t kFewestForDebris = 200;
constexpr double kDebrisSection = 0.6;

void addFaces(Shard& shard, const TriangleMesh& mesh, int side, Material material) {
    const std::size_t first = shard.mesh.triangles.size();
    shard.mesh.append(mesh);
    for (Triangle& t : std::span(shard.mesh.triangles).subspan(first))
        std::swap(t[1], t[side > 0 ? 1 : 2]);
    shard.materials.resize(shard.mesh.triangles.size(), std::uint8_t(material));
}

/// Only in glass can one see a crack that has parted nothing.
void addGlassCracks(Shard& shard, const Cluster& cluster, const Assembly& assembly, const Member& member) {
    const Cell& cell = assembly.cells[member.cell];
    for (const int i : cell.bonds) {
        const Bond& bond = assembly.bonds[i];
        if (cell.material == Material::Glass && bond.first == member.cell &&
            !std::ranges::binary_search(cluster.links, i, {}, &Link::bond) &&
            std::ranges::binary_search(cluster.members, bond.second, {}, &Member::cell))
            for (const int side : {1, -1})
                addFaces(shard, bond.face, side, cell.material);
    }
}

} // namespace

Cluster wholeOf(const Assembly& assembly) {
    Cluster whole;
    for (int i = 0; i < int(assembly.cells.size()); ++i)
        whole.members.push_back({i});
    for (int i = 0; i < int(assembly.bonds.size()); ++i)
        whole.links.push_back({i, assembly.bonds[i].first, assembly.bonds[i].second});
    return whole;
}

std::vector<Cluster> groupsOf(const Cluster& cluster) {
    DisjointSets sets(cluster.members.size());
    for (const Link& link : cluster.links)
        if (link.second != Bond::kAnchor)
            sets.join(link.first, link.second);
    std::vector<Cluster> groups;
    std::vector<int> groupOf(cluster.members.size());
    std::vector<int> places(cluster.members.size());
    for (int i = 0; i < int(cluster.members.size()); ++i) {
        groupOf[i] = sets.find(i) == i ? int(groups.size()) : groupOf[sets.find(i)];
        if (groupOf[i] == int(groups.size()))
            groups.push_back({{}, {}, cluster.peakPush, cluster.age, false, cluster.crashing});
        places[i] = int(groups[groupOf[i]].members.size());
        groups[groupOf[i]].members.push_back(cluster.members[i]);
    }
    for (const Link& link : cluster.links)
        groups[groupOf[link.first]].links.push_back(
            {link.bond, places[link.first],
             link.second == Bond::kAnchor ? Bond::kAnchor : places[link.second], link.damage});
    return groups;
}

bool isAnchored(const Cluster& cluster) {
    return std::ranges::count(cluster.links, Bond::kAnchor, &Link::second) > 0;
}

PieceShape shapeOf(const Cluster& cluster, const Assembly& assembly, Material own) {
    const Drift drift(cluster, assembly);
    PieceShape shape{{}, drift.mass, Eigen::Matrix3d::Zero(), drift.centre, {}, assembly.margin()};
    Shard& shard = shape.shard;
    for (const bool sheets : {true, false}) {
        shape.sheetCount = shard.mesh.triangles.size();
        for (const Member& member : cluster.members) {
            if (const Cell& cell = assembly.cells[member.cell]; cell.isSheet == sheets) {
                addFaces(shard, cell.skin, 1, cell.material);
                shard.sources.insert(shard.sources.end(), cell.sources.begin(), cell.sources.end());
            }
        }
    }
    shard.outerCount = shard.mesh.triangles.size();
    for (const Member& member : cluster.members) {
        const Cell& cell = assembly.cells[member.cell];
        forEachBareFace(cluster, assembly, member,
                        [&](const Bond& bond, int side) { addFaces(shard, bond.face, side, cell.material); });
        addGlassCracks(shard, cluster, assembly, member);
        const Vec3 arm = cell.centre - drift.centre;
        shape.inertia += cell.inertia + cell.mass * (arm.squaredNorm() * Eigen::Matrix3d::Identity() -
                                                     arm * arm.transpose());
        for (Vec3& corner : shape.hulls.emplace_back(cell.hull))
            corner -= drift.centre;
    }
    for (Vec3& vertex : shard.mesh.vertices)
        vertex -= drift.centre;
    if (std::ranges::count(shard.materials, std::uint8_t(own)) == std::ssize(shard.materials))
        shard.materials.clear();
    const Cell& first = assembly.cells[cluster.members.front().cell];
    shape.isDebris = cluster.members.size() == 1 && assembly.cells.size() > kFewestForDebris &&
                     first.volume / first.thickness < kDebrisSection * square(assembly.size);
    return shape;
}

} // namespace brisance::cells
