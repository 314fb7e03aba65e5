#pragma once // Internal: see app/api.

#include "core/import/reader/MeshFileSystem.h"

#include <assimp/material.h>

struct aiScene;

namespace brisance {

/// By the name of each material, the tiling and offset of its colour map.
using MtlMaterials = std::map<std::string, aiUVTransform>;

/// Adds a library's materials, and takes the options that place a map out of its text. Assimp ignores them,
/// and takes the picture's name for a number unless each has three.
void rewriteMtl(MeshFileSystem& disk, const Path& file, MtlMaterials& materials);

/// Gives the scene's materials their tilings.
void addTilings(const aiScene& scene, const MtlMaterials& materials);

} // namespace brisance
