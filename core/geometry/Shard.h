#pragma once // Internal: see app/api.

#include "core/geometry/TriangleMesh.h"
#include "core/scene/Shape.h"
#include "core/support/Bytes.h"

namespace brisance {

/// The shape of a piece of a breakable object: a mesh about its centre of mass, in metres. It is closed, but
/// for sheets.
struct Shard {
    /// The source of a triangle that closes a hole, and was never modelled.
    static constexpr std::uint32_t kUnseen = ~std::uint32_t(0);

    TriangleMesh mesh;
    /// This many triangles, the first, were the object's surface. The rest are the faces of cracks.
    std::size_t outerCount = 0;
    /// For each outer triangle, the one of Model::modelled that it was cut from. Empty for elements and
    /// primitives.
    std::vector<std::uint32_t> sources{};
    /// For each triangle, its Material. Empty if all have the object's.
    std::vector<std::uint8_t> materials{};

    bool isSeen(std::size_t triangle) const {
        return triangle >= sources.size() || sources[triangle] != kUnseen;
    }
    Material materialOf(std::size_t triangle, Material own) const {
        return materials.empty() ? own : Material(materials[triangle]);
    }

    std::span<const Triangle> outer() const { return std::span(mesh.triangles).first(outerCount); }
    std::span<const Triangle> inner() const { return std::span(mesh.triangles).subspan(outerCount); }
    /// The same from frame to frame once the piece is rigid.
    std::uint64_t hash() const { return hashList(mesh.triangles, hashList(mesh.vertices)); }
};

} // namespace brisance
