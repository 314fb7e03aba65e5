#pragma once

#include "core/geometry/TriangleMesh.h"
#include "core/scene/Physics.h"
#include "core/support/Files.h"

namespace brisance {

inline constexpr std::uintmax_t kMaxMeshBytes = 8'000'000'000;
inline constexpr std::size_t kMaxTriangles = 50'000'000;

/// How a part has moved from where it stands at the start.
struct AnimationSample {
    double time = 0; ///< Seconds of the file's animation.
    Transform movedFromRest = Transform::Identity();
};

/// The meshes of a file that move together, where they stand at the start of its animation.
struct ImportedPart {
    std::string name;
    TriangleMesh mesh;
    std::vector<AnimationSample> animation; ///< Empty if it stays put.
};

struct MeshFile {
    std::vector<ImportedPart> parts;
    /// The other files that it keeps its geometry in, such as a glTF's buffers.
    std::vector<Path> companions;
};

/// Reads `shape.file` in metres with Z up, through its node transforms. Assimp runs in a process of its own,
/// so no file can crash or hang this one. Throws InputError.
MeshFile importMesh(const Shape& shape);

/// Such as "*.obj", for a file dialog.
std::vector<std::string> meshFilePatterns();

} // namespace brisance
