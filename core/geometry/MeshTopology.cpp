#include "core/geometry/MeshTopology.h"

#include <tbb/parallel_sort.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace brisance {
namespace {

/// Vertices are welded on a grid of 2 to this power steps across the mesh: a little coarser than single
/// precision.
constexpr int kWeldGridBits = 20;
/// Metres. The step is never longer, or the walls of a site that is kilometres wide would be welded flat.
constexpr double kCoarsestWeld = 1e-3;

struct HalfEdge {
    std::uint64_t key; ///< Its two vertices, the lower first.
    std::uint32_t triangle;
    bool ascending;
    bool operator<(const HalfEdge& other) const {
        return std::tie(key, triangle) < std::tie(other.key, other.triangle);
    }
};

/// Calls visit(halfEdges) once an edge, with the half-edges of all the triangles that meet there.
template <class Visit>
void forEachEdge(const Triangles& triangles, Visit visit) {
    std::vector<HalfEdge> halfEdges;
    halfEdges.reserve(3 * triangles.size());
    for (std::uint32_t t = 0; t < triangles.size(); ++t) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
            const std::uint64_t a = triangles[t][corner];
            const std::uint64_t b = triangles[t][(corner + 1) % 3];
            halfEdges.push_back({std::min(a, b) << 32 | std::max(a, b), t, a < b});
        }
    }
    tbb::parallel_sort(halfEdges);
    for (std::size_t begin = 0, end = 0; begin < halfEdges.size(); begin = end) {
        while (end < halfEdges.size() && halfEdges[end].key == halfEdges[begin].key)
            ++end;
        visit(std::span(halfEdges).subspan(begin, end - begin));
    }
}

/// Union-find with path halving and parity: it also tracks whether each member is flipped relative to its
/// set's root.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : _parent(count), _flipped(count) {
        std::iota(_parent.begin(), _parent.end(), 0);
    }

    std::pair<std::uint32_t, bool> find(std::uint32_t member) {
        bool flipped = false;
        while (_parent[member] != member) {
            const std::uint32_t parent = _parent[member];
            _flipped[member] = _flipped[member] != _flipped[parent];
            _parent[member] = _parent[parent];
            flipped = flipped != _flipped[member];
            member = _parent[member];
        }
        return {member, flipped};
    }

    void join(std::uint32_t a, std::uint32_t b, bool opposed = false) {
        const auto [rootA, flippedA] = find(a);
        const auto [rootB, flippedB] = find(b);
        if (rootA == rootB)
            return;
        _parent[std::max(rootA, rootB)] = std::min(rootA, rootB);
        _flipped[std::max(rootA, rootB)] = (flippedA != flippedB) != opposed;
    }

    std::vector<std::vector<std::uint32_t>> members() {
        std::vector<std::vector<std::uint32_t>> sets;
        std::vector<std::size_t> setOfRoot(_parent.size());
        for (std::uint32_t member = 0; member < _parent.size(); ++member) {
            const std::uint32_t root = find(member).first;
            if (root == member) {
                setOfRoot[root] = sets.size();
                sets.emplace_back();
            }
            sets[setOfRoot[root]].push_back(member);
        }
        return sets;
    }

private:
    std::vector<std::uint32_t> _parent;
    std::vector<bool> _flipped;
};

template <class Key>
void dropDuplicates(Triangles& triangles, Key key) {
    tbb::parallel_sort(triangles, [&](const Triangle& a, const Triangle& b) {
        return std::pair(key(a), a) < std::pair(key(b), b);
    });
    const auto repeats = std::ranges::unique(triangles, {}, key);
    triangles.erase(repeats.begin(), repeats.end());
}

/// Appends to `merged` one vertex for each key that the triangles' corners have. Returns each corner's new
/// index.
template <class KeyOf>
std::vector<std::uint32_t> mergeVertices(const TriangleMesh& mesh, const Triangles& triangles,
                                         std::vector<Vec3>& merged, KeyOf keyOfVertex) {
    std::vector<std::pair<std::invoke_result_t<KeyOf, Vec3>, std::uint32_t>> keyed;
    std::vector<bool> seen(mesh.vertices.size());
    for (const Triangle& triangle : triangles) {
        for (const auto corner : triangle) {
            if (!seen[corner])
                keyed.emplace_back(keyOfVertex(mesh.vertices[corner]), corner);
            seen[corner] = true;
        }
    }
    tbb::parallel_sort(keyed);
    std::vector<std::uint32_t> renumbered(mesh.vertices.size());
    for (std::size_t i = 0; i < keyed.size(); ++i) {
        if (i == 0 || keyed[i].first != keyed[i - 1].first)
            merged.push_back(mesh.vertices[keyed[i].second]);
        renumbered[keyed[i].second] = static_cast<std::uint32_t>(merged.size() - 1);
    }
    return renumbered;
}

} // namespace

TriangleMesh welded(const TriangleMesh& mesh) {
    Triangles usable;
    for (const Triangle& t : mesh.triangles) {
        const Vec3 &a = mesh.vertices[t[0]], &b = mesh.vertices[t[1]], &c = mesh.vertices[t[2]];
        if ((a + b + c).allFinite() && a != b && b != c && c != a)
            usable.push_back(t);
    }
    if (usable.empty())
        return {};

    const Box box = mesh.bounds(usable);
    const double stepsPerMetre = (1 << kWeldGridBits) / box.sizes().maxCoeff();
    TriangleMesh result;
    using GridPoint = Eigen::Array<std::uint64_t, 3, 1>;
    // One word for a key where that is enough, since it sorts faster.
    const std::vector<std::uint32_t> renumbered =
        stepsPerMetre * kCoarsestWeld >= 1
            ? mergeVertices(
                  mesh, usable, result.vertices,
                  [&](const Vec3& vertex) {
                      const GridPoint at =
                          ((vertex - box.min()) * stepsPerMetre).array().round().cast<std::uint64_t>();
                      constexpr int kBits = kWeldGridBits + 1;
                      return at.x() << (2 * kBits) | at.y() << kBits | at.z();
                  })
            : mergeVertices(mesh, usable, result.vertices, [&](const Vec3& vertex) {
                  const Vec3 at = ((vertex - box.min()) / kCoarsestWeld).array().round();
                  return std::array{at.x(), at.y(), at.z()};
              });
    for (const Triangle& old : usable) {
        Triangle t{renumbered[old[0]], renumbered[old[1]], renumbered[old[2]]};
        std::ranges::rotate(t, std::ranges::min_element(t));
        if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0])
            result.triangles.push_back(t);
    }
    dropDuplicates(result.triangles, [](const Triangle& t) { return t; });
    return result;
}

void dropBackFaces(Triangles& triangles) {
    dropDuplicates(triangles, [](Triangle t) {
        std::ranges::sort(t);
        return t;
    });
}

std::vector<Patch> findPatches(const Triangles& triangles) {
    DisjointSets sets(triangles.size());
    forEachEdge(triangles, [&](std::span<const HalfEdge> halfEdges) {
        if (halfEdges.size() == 2)
            sets.join(halfEdges[0].triangle, halfEdges[1].triangle,
                      halfEdges[0].ascending == halfEdges[1].ascending);
    });
    std::vector<Patch> patches;
    for (const auto& members : sets.members()) {
        const auto flipped = [&](std::uint32_t t) { return sets.find(t).second; };
        const bool mostFlipped = 2 * std::ranges::count_if(members, flipped) > std::ssize(members);
        Patch& patch = patches.emplace_back();
        for (const auto member : members) {
            const Triangle& t = triangles[member];
            patch.modelled.push_back(t);
            patch.triangles.push_back(flipped(member) == mostFlipped ? t : Triangle{t[0], t[2], t[1]});
        }
    }
    return patches;
}

std::vector<Triangles> findGroups(const Triangles& triangles) {
    DisjointSets sets(triangles.size());
    forEachEdge(triangles, [&](std::span<const HalfEdge> halfEdges) {
        for (const HalfEdge& side : halfEdges)
            sets.join(halfEdges[0].triangle, side.triangle);
    });
    std::vector<Triangles> groups;
    for (const auto& members : sets.members()) {
        groups.emplace_back();
        for (const auto member : members)
            groups.back().push_back(triangles[member]);
    }
    return groups;
}

std::vector<std::vector<Edge>> findHoles(const Triangles& triangles) {
    std::vector<Edge> boundary;
    forEachEdge(triangles, [&](std::span<const HalfEdge> halfEdges) {
        const auto net =
            2 * std::ranges::count(halfEdges, true, &HalfEdge::ascending) - std::ssize(halfEdges);
        const auto low = static_cast<std::uint32_t>(halfEdges[0].key >> 32);
        const auto high = static_cast<std::uint32_t>(halfEdges[0].key);
        boundary.insert(boundary.end(), std::abs(net), net > 0 ? Edge{low, high} : Edge{high, low});
    });
    DisjointSets sets(boundary.size());
    std::map<std::uint32_t, std::uint32_t> edgeAtVertex;
    for (std::uint32_t edge = 0; edge < boundary.size(); ++edge)
        for (const auto vertex : boundary[edge])
            sets.join(edge, edgeAtVertex.try_emplace(vertex, edge).first->second);
    std::vector<std::vector<Edge>> holes;
    for (const auto& members : sets.members()) {
        holes.emplace_back();
        for (const auto member : members)
            holes.back().push_back(boundary[member]);
    }
    return holes;
}

} // namespace brisance
