#pragma once

#include "core/geometry/TriangleMesh.h"
#include "core/support/Bytes.h"

namespace brisance {

/// The shape of a piece of a breakable object: a closed mesh about its centre of mass, in metres.
struct Shard {
    TriangleMesh mesh;
    /// This many triangles, the first, were the object's surface. The rest are the faces of cracks.
    std::size_t outerCount = 0;

    std::span<const Triangle> outer() const { return std::span(mesh.triangles).first(outerCount); }
    std::span<const Triangle> inner() const { return std::span(mesh.triangles).subspan(outerCount); }
    /// The same from frame to frame once the piece is rigid.
    std::uint64_t hash() const { return hashList(mesh.triangles, hashList(mesh.vertices)); }
};

} // namespace brisance
