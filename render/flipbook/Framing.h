#pragma once // Internal: see app/api.

#include "render/flipbook/FlipbookSettings.h"
#include "render/flipbook/Raster.h"

namespace brisance {

/// What part of the view's plane each tile shows. All are at one scale.
struct Framing {
    float pixel = 0; ///< m
    std::vector<PlanePoint> centres;
    /// Pixels along each side of a tile that are wholly clear, so that filtering never mixes two tiles. As
    /// many again lie between those and the effect.
    float gutter = 0;
};

/// The closest that holds each tile's extent. At least one of those must not be empty.
Framing frameExtents(const std::vector<PlaneBox>& extents, const FlipbookSettings& settings);

} // namespace brisance
