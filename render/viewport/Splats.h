#pragma once // Internal: see app/api.

#include "render/contents/Blobs.h"

namespace brisance {

/// A blob as the viewport draws it: a soft disc of one colour.
struct Splat {
    Vec3f position;
    float sigma;
    float depth; ///< Optical, through its middle.
    Rgb colour;
    float widestSigma = std::numeric_limits<float>::max(); ///< Any wider, and it would show through a wall.

    /// Its disc is cut off at this many sigmas.
    static constexpr float kReach = 2.2F;
};

/// Lit as a render would light them, on a coarse grid. Beyond a few tens of thousands, only some are kept,
/// each standing for several. Their order is scattered, so that any leading part of the list is an even
/// sample too.
std::vector<Splat> makeSplats(const std::vector<Blob>& blobs, const RenderSettings& settings,
                              const Barriers& barriers = {});

/// Keeps the first `count`, grown to stand for the rest.
void thinSplats(std::vector<Splat>& splats, std::size_t count);

} // namespace brisance
