#include "core/solids/elements/Pieces.h"

#include "core/solids/elements/Hulls.h"
#include <numeric>

namespace brisance {

namespace {

/// Smaller pieces are most of a heap's count and little of its bulk.
constexpr std::size_t kMostDebrisElements = 5;
/// The margin that makes up for the hulls' being drawn in, as a share of an element's size.
constexpr double kSkinShare = 0.08;

/// The elements joined to `first`, ascending. Marks them as taken.
std::vector<int> joinedTo(const Elastic& solid, int first, std::vector<bool>& taken) {
    std::vector<int> joined{first};
    taken[first] = true;
    for (std::size_t i = 0; i < joined.size(); ++i) {
        for (const int next : solid.elements[joined[i]].neighbours) {
            if (next >= 0 && !taken[next]) {
                taken[next] = true;
                joined.push_back(next);
            }
        }
    }
    return joined;
}

} // namespace

bool hasParted(const Elastic& solid) {
    std::vector<bool> taken(solid.elements.size());
    return joinedTo(solid, 0, taken).size() < taken.size();
}

std::vector<Elastic> partsOf(const Elastic& solid) {
    std::vector<bool> taken(solid.elements.size());
    std::vector<int> elementNumbers(solid.elements.size());
    std::vector<int> nodeNumbers(solid.nodes.size(), kUnnumbered);
    std::vector<Elastic> parts;
    std::size_t heaviest = 0;
    double mostMass = 0;
    for (int first = 0; first < int(taken.size()); ++first) {
        if (taken[first])
            continue;
        std::vector<int> joined = joinedTo(solid, first, taken);
        std::ranges::sort(joined);
        for (int i = 0; i < int(joined.size()); ++i)
            elementNumbers[joined[i]] = i;
        Elastic& part = parts.emplace_back();
        part.stuff = solid.stuff;
        part.cracksStarted = solid.cracksStarted;
        double mass = 0;
        for (const int old : joined) {
            Element& element = part.elements.emplace_back(solid.elements[old]);
            mass += element.mass;
            for (int& next : element.neighbours)
                next = next >= 0 ? elementNumbers[next] : next;
            for (int& node : element.nodes) {
                if (nodeNumbers[node] == kUnnumbered) {
                    nodeNumbers[node] = int(part.nodes.size());
                    part.nodes.push_back(solid.nodes[node]);
                }
                node = nodeNumbers[node];
            }
        }
        part.link();
        if (mass > mostMass)
            std::tie(mostMass, heaviest) = std::pair(mass, parts.size() - 1);
    }
    std::swap(parts.front(), parts[heaviest]);
    return parts;
}

Shard shardOf(const Elastic& solid, const Vec3& centre) {
    Shard shard;
    std::vector<int> numbers(solid.nodes.size(), kUnnumbered);
    const auto vertex = [&](int node) {
        if (numbers[node] == kUnnumbered) {
            numbers[node] = int(shard.mesh.vertices.size());
            shard.mesh.vertices.emplace_back(solid.nodes[node].position() - centre);
        }
        return std::uint32_t(numbers[node]);
    };
    for (const int kind : {Tet::kOuter, Tet::kCracked}) {
        shard.outerCount = shard.mesh.triangles.size();
        for (const Element& element : solid.elements)
            for (int face = 0; face < 4; ++face)
                if (const auto [a, b, c] = solid.faceNodes(element, face); element.neighbours[face] == kind)
                    shard.mesh.triangles.push_back({vertex(a), vertex(b), vertex(c)});
    }
    return shard;
}

PieceShape shapeOf(const Elastic& solid, const BulkMotion& bulk) {
    Shard shard = shardOf(solid, bulk.centre);
    const double thickness = 2 * bulk.mass / solid.stuff.density / shard.mesh.area(shard.mesh.triangles);
    return {std::move(shard),
            bulk.mass,
            bulk.inertia,
            bulk.restCentre,
            hullsOf(solid, bulk.centre),
            kSkinShare * std::min(solid.stuff.spacing, 2 * thickness),
            solid.elements.size() <= kMostDebrisElements};
}

} // namespace brisance
