#pragma once // Internal: see app/api.

#include "core/import/MeshReaderProtocol.h"
#include "core/support/Sandbox.h"

namespace brisance {

/// Reads the file through Assimp, after rewriting in memory whatever Assimp would drop or misread. A file
/// that needs no rewriting reaches Assimp as it is. Throws InputError with the cause alone.
MeshFile readMeshFile(const Shape& shape, Wanted wanted, ResourceLimits& limits);

} // namespace brisance
