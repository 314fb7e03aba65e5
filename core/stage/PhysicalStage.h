#pragma once // Internal: see app/api.

#include "core/geometry/VoxelGrid.h"
#include "core/import/ModelLibrary.h"
#include "core/scene/Physics.h"

namespace brisance {

/// A Stage without its looks: what the solver's parts read. It refers to the stage, which must outlive it.
struct PhysicalStage {
    PhysicalScene scene;
    const VoxelGrid& grid;
    const std::vector<std::shared_ptr<const Model>>& chargeModels;
    const std::vector<std::shared_ptr<const Model>>& objectModels;
};

} // namespace brisance
