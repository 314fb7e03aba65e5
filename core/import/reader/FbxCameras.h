#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpScene.h"
#include "core/import/reader/FbxDocument.h"

namespace brisance {

/// Notes each camera's lens. Assimp takes FieldOfView for its width, whatever the ApertureMode, and reads no
/// more. The file's nodes must have names of their own.
void noteFbxLenses(FbxDocument& fbx, SceneSupplement& supplement);

} // namespace brisance
