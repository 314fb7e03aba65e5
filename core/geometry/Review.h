#pragma once

#include "core/geometry/RayLibrary.h"
#include "core/scene/Parameter.h"
#include <stop_token>

namespace brisance {

/// What is wrong with the items of a scene, which need not be fit to bake.
struct Review {
    struct Warning {
        Item item;
        std::string text; ///< Whole sentences.
    };

    std::vector<Warning> warnings;
    /// All that could be loaded. The library keeps a model for as long as it is held.
    std::vector<std::shared_ptr<const Model>> models;
};

/// Finds meshes that are missing or ambiguous, and items that are outside the domain, inside a solid or too
/// small for the voxels. Each shape is loaded on its own, so that one bad mesh hides no other. A stop takes
/// effect between meshes, and leaves the review empty.
Review reviewScene(const Scene& scene, ModelLibrary& library, RayLibrary& rays, const std::stop_token& stop);

} // namespace brisance
