#pragma once // Internal: see app/api.

#include "render/contents/Airborne.h"
#include "render/contents/ShockSurface.h"
#include "render/viewport/DebrisPicture.h"
#include "render/viewport/LitVolume.h"
#include "render/viewport/Splats.h"
#include "render/viewport/StainPicture.h"

namespace brisance {

/// What the viewport draws in the air at one frame.
struct AirPicture {
    std::vector<Splat> splats;
    LitVolume volume;
    ShockSurface shocks;
    Vec3 origin{0, 0, 0}; ///< The splats and the volume are measured from here.

    DebrisPicture debris{};
    StainPicture stains{}; ///< They go with the smoke's layer.

    std::size_t byteCount() const;
};

/// Where there is a volume, the blobs join it, so that each hides and shades the other. It has about
/// `mostVoxels`.
AirPicture pictureAir(const Frame& frame, const Scene& scene, AirLayers layers, bool withShocks,
                      double mostVoxels, const Barriers& walls = {});

} // namespace brisance
