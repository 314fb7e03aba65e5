#pragma once // Internal: see app/api.

#include "render/flipbook/Footage.h"
#include "render/flipbook/Framing.h"

namespace brisance {

Framing frameFootage(const Footage& footage, const FlipbookSettings& settings);

/// A tile's pixels in its sheet, from the top left: those whose centres are within it.
Eigen::AlignedBox2i pixelsOfTile(int tile, const FlipbookSettings& settings);

/// Those pixels, morphed from the stills on either side, and not yet faded. In place of the gas's velocity
/// they hold their step to the next tile, in pixels.
Raster<Texel::Values> drawTile(const Footage& footage, const Framing& framing, int tile,
                               const FlipbookSettings& settings);

/// What a tile's alpha is multiplied by.
float fadeOfTile(int tile, const FlipbookSettings& settings);

} // namespace brisance
