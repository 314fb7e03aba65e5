#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "core/stage/EventHistory.h"
#include "core/stage/PhysicalStage.h"

namespace brisance {

struct Item;

/// A scene with its meshes loaded: all that a bake depends on.
struct Stage {
    Scene scene; ///< With its objects as SplitObjects has them, and its keyed physics as at time 0.
    VoxelGrid grid;
    /// One for each charge and object of the scene; null where it is disabled.
    std::vector<std::shared_ptr<const Model>> chargeModels;
    std::vector<std::shared_ptr<const Model>> objectModels;
    /// Equal for stages that bake alike. A cache carries it, and is stale for any other.
    std::uint64_t fingerprint = 0;
    /// By this, the frames before an edit outlive it.
    EventHistory history{};
    std::vector<std::shared_ptr<const Model>> forceModels{}; ///< As chargeModels.

    operator PhysicalStage() const { return {scene, grid, chargeModels, objectModels}; }
};

/// Throws InputError naming the charge or object whose mesh is at fault.
Stage prepareStage(const Scene& scene, ModelLibrary& library);

/// Of a charge, a force or an object.
const std::shared_ptr<const Model>& modelOf(const Stage& stage, Item item);

/// The same stage, with each burst of a line or a cluster as a charge of its own, after the scene's.
Stage withRepeats(Stage stage);

/// Where the object's shape stands at time 0: its first key overrides its own position.
Transform startingTransform(const Object& object);

inline constexpr const char* kProbeOutsideWarning = "It lies outside the domain, so it records still air.";

/// What the artist should know about a charge or an object, as sentences.
std::vector<std::string> warningsAbout(const Model& model, const Transform& worldFromShape,
                                       const VoxelGrid& grid);
std::vector<std::string> warningsAbout(const Charge& charge, const Air& air);
/// The lines of reviewStage that would hold at any voxel size, each starting with the name of what it
/// concerns.
std::vector<std::string> warningsAbout(const Stage& stage);

} // namespace brisance
