#pragma once // Internal: see app/api.

#include "core/import/MeshImport.h"

namespace brisance {

/// Divides a mesh that bends into patches that each move nearly rigidly, which is what the solver can follow.
/// Each has its best rigid motion as its animation, and what is left over as its deformation, so that
/// together they are drawn exactly.
std::vector<ImportedPart> rigidPatchesOf(const Appearance& bending, const std::string& name);

} // namespace brisance
