#pragma once // Internal: see app/api.

#include "render/raytracer/air/FrameVolume.h"
#include "render/raytracer/air/MotionField.h"
#include "render/volume/VolumeLook.h"

namespace brisance {

/// Any frame, made ready for the scattering shading, which alone can light smoke from six sides.
struct StillVolume {
    /// The barriers are measured from renderOrigin.
    StillVolume(const Frame& frame, const Scene& scene, const VolumeLimits& limits,
                const Barriers& barriers = {});

    OpticalVolume optics;
    /// A frame that is rendered with the simple shading keeps the colours that its fire has there.
    VolumeLook look;
    MotionField motion;
    double refinedSpace = 0;       ///< What its refined bricks fill, m³.
    bool hasRefinedVoxels = false; ///< It is refined, and has not been made coarser.
};

} // namespace brisance
