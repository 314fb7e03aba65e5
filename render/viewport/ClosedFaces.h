#pragma once // Internal: see app/api.

#include "render/contents/Arrangement.h"

namespace brisance {

/// The faces that the objects close to the gas: what the solver sees. Four corners a face, from renderOrigin.
std::vector<Vec3f> closedFaces(const std::vector<ShownShape>& shapes, const VoxelGrid& grid);

} // namespace brisance
