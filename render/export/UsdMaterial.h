#pragma once // Internal: see app/api.

#include "render/export/ShotTextures.h"
#include "render/export/UsdText.h"

namespace brisance {

/// Writes a UsdPreviewSurface with its textures, and returns its path. With `vertexColours` and no map, its
/// colour is the mesh's displayColor.
std::string writeUsdMaterial(UsdText& usd, const SurfaceMaterial& material, const ShotTextures& textures,
                             bool vertexColours);

} // namespace brisance
