#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/stage/Stage.h"
#include "core/volume/Barriers.h"

// Where the surfaces that held the bake's gas stand, for all that reads its frames.
namespace brisance {

/// An object, an animated part of one, or a fragment. It refers to its stage and its body.
struct PlacedSurface {
    const TriangleMesh* mesh;
    std::size_t closedCount; ///< As in Surface.
    Transform worldFromMesh;
    std::size_t object;              ///< Its place in the stage's.
    const Appearance* looks;         ///< Null if it has none. A shard's are those that it was cut from.
    const FrameBody* body = nullptr; ///< Null if the bake does not move it.
};

std::vector<PlacedSurface> fixedSurfaces(const Stage& stage);
/// All the others, in an order that does not change with the time or the bodies' poses.
std::vector<PlacedSurface> movingSurfaces(const Stage& stage, double time,
                                          const std::vector<FrameBody>& bodies);

/// Those that can hold smoke in at a frame of the stage's bake: all but small fragments.
Barriers barriersOf(const Stage& stage, double time, const std::vector<FrameBody>& bodies);
inline Barriers barriersOf(const Stage& stage, const FrameContents& frame) {
    return barriersOf(stage, frame.time, frame.bodies);
}

} // namespace brisance
