#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "core/stage/RayLibrary.h"
#include <stop_token>

namespace brisance {

struct Stage;

/// What is wrong with the items of a scene, which need not be fit to bake.
struct Review {
    struct Warning {
        Item item;
        std::string text; ///< Whole sentences.
    };

    std::vector<Warning> warnings;
    /// All that could be loaded. The library keeps a model for as long as it is held.
    std::vector<std::shared_ptr<const Model>> models;
    /// Those that are warned of for values that do nothing.
    std::vector<Item> withIdleSettings{};
};

/// Every warning about a scene, for the window, the command line and the farm alike: meshes that are missing,
/// ambiguous or read only in part, animation that is not played, items that are outside the domain, inside a
/// solid or too small for the voxels, bursts that cannot go off, and values that do nothing. Each shape is
/// loaded on its own, so that one bad mesh hides no other. A stop leaves the review empty.
Review reviewScene(const Scene& scene, ModelLibrary& library, RayLibrary& rays, const std::stop_token& stop);

/// Whether to warn of items that are too small for the voxels, as a run that is coarse on purpose need not.
enum class VoxelSizeCheck { On, Off };

/// The same for a scene whose meshes are loaded. Those of disabled items are looked for, but not read. A
/// stage does not keep which values were given, so none is warned of as doing nothing.
Review reviewStage(const Stage& stage, VoxelSizeCheck sizeCheck = VoxelSizeCheck::On);
/// With those too. `authored` is what the stage was prepared from, and `saved` is that before --set.
Review reviewStage(const Stage& stage, const Scene& authored, const Scene& saved);

/// Each warning after the name of what it concerns: `object "wall": It lies outside…`.
std::vector<std::string> warningLines(const Review& review, const Scene& scene);

} // namespace brisance
