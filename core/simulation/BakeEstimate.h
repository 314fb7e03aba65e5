#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

namespace brisance {

/// What a bake will cost. Memory is an upper bound for the authored box; disk and time are guesses, since
/// they follow the blast.
struct BakeEstimate {
    double memoryBytes = 0;
    double diskBytes = 0;
    double seconds = 0; ///< On this machine's cores.
};

/// In the authored box.
BakeEstimate estimateBake(const Scene& scene);
/// With what a growing domain adds, which follows from `fireball`: the largest one's diameter, in m.
BakeEstimate estimateBake(const Scene& scene, double fireball);

} // namespace brisance
