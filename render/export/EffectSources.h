#pragma once // Internal: see app/api.

#include "core/shot/PlacedEffects.h"
#include "render/export/Shot.h"

namespace brisance {

/// A baked scene at one speed, as it is exported once for all its copies. Its frame 1 comes before its start.
struct EffectSource {
    std::string folder;
    PlacedEffect effect; ///< With a stage whose frames have the source's own numbers.
    FrameRange range;    ///< Those that its copies show.
    int leastOffset;     ///< Of the copy that starts first.
    std::vector<ShotEffect> copies;
};

/// For those frames of the shot. The copies are still to be given their `source`.
std::vector<EffectSource> sourcesOf(std::span<const PlacedEffect> effects, const Scene& shot,
                                    const FrameRange& range);

} // namespace brisance
