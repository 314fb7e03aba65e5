#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/volume/Barriers.h"
#include "render/flipbook/Raster.h"
#include "render/raytracer/lights/Daylight.h"

namespace brisance {

/// An orthographic view's axes, in the world. Its plane passes through renderOrigin.
struct FlipbookView {
    Vec3f right;
    Vec3f up;
    Vec3f forward;

    PlanePoint project(const Vec3f& point) const { return {point.dot(right), point.dot(up)}; }
};

/// All that a flipbook keeps of a pixel, premultiplied by its alpha.
struct Texel {
    using Values = Eigen::Array<float, 16, 1>;
    static constexpr int kLight = 0; ///< Three: all the linear light.
    static constexpr int kAlpha = 3;
    static constexpr int kFire = 4; ///< Three: the part of that light which comes straight from the flames.
    static constexpr int kGlow = 7; ///< The luminance of that, and of the fire's light on the smoke.
    /// Six, in the order of SixWayMap: the luminance of the smoke under a white irradiance of 1.
    static constexpr int kLit = 8;
    static constexpr int kVelocity = 14; ///< Two: of the gas, in m/s.
};

/// One frame's fire, smoke and dust, as the view sees them, before it is known how tiles will frame them.
struct Still {
    /// Less alpha than this need not be in a tile: it is barely seen, and would waste much of one.
    static constexpr float kFaintAlpha = 0.012F;

    Raster<Texel::Values> texels;
    PlaneBox extent; ///< Of what is not faint. It is empty, as are the texels, if nothing is to be seen.
    double refinedSpace = 0; ///< What its frame's refined bricks fill, m³.
};

/// How fine a still must be.
struct StillDetail {
    float tilePixel = 0;         ///< m. At 0 it is a rough one, for its extent.
    PlanePoint tilePixels{0, 0}; ///< Across a tile, and up it.
    double leastVoxel = 0;       ///< m
};

Still renderStill(const Frame& frame, const Scene& scene, const Daylight& day, const FlipbookView& view,
                  const StillDetail& detail, const Barriers& walls = {});

} // namespace brisance
