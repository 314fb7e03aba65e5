#pragma once // Internal: see app/api.

#include "core/import/reader/GltfDocument.h"

namespace brisance {

/// Gives a primitive that Draco compressed plain accessors, and returns whether it was one. Assimp's own
/// decoding loses 32-bit indices, and trusts counts that encoders get wrong.
bool decodeDraco(GltfDocument& gltf, nlohmann::json& primitive);

} // namespace brisance
