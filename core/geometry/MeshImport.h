#pragma once

#include "core/geometry/TriangleMesh.h"
#include "core/scene/Scene.h"

namespace brisance {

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

/// Reads `shape.file` in metres with Z up, through its node transforms. Throws InputError.
std::vector<ImportedPart> importMesh(const Shape& shape);

/// Such as "*.obj", for a file dialog.
std::vector<std::string> meshFilePatterns();

} // namespace brisance
