#pragma once

#include "core/scene/Scene.h"

namespace brisance {

/// What a bake will cost. Memory is an upper bound; disk and time are guesses, since they follow the blast.
struct BakeEstimate {
    double memoryBytes = 0;
    double diskBytes = 0;
    double seconds = 0; ///< On this machine's cores.
};

BakeEstimate estimateBake(const Scene& scene);

} // namespace brisance
