#pragma once

#include "core/geometry/MeshImport.h"
#include "core/support/Files.h"

namespace brisance {

inline constexpr std::uintmax_t kMaxMeshBytes = 8'000'000'000;

struct MeshFile {
    std::vector<ImportedPart> parts;
    /// The other files that it keeps its geometry in, such as a glTF's buffers.
    std::vector<Path> companions;
};

/// What importMesh does. Assimp runs in a process of its own, so no file can crash or hang this one.
MeshFile readMeshFile(const Shape& shape);

} // namespace brisance
