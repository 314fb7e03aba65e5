#pragma once

#include "render/Airborne.h"
#include "render/tracer/Cloud.h"
#include "render/tracer/Plate.h"
#include "render/tracer/Refractor.h"
#include "render/tracer/StainMap.h"

namespace brisance {

/// One moment of a shot, ready for rays from any camera.
struct Moment {
    /// With nothing in the air.
    Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex);
    /// These take longest, so a preview may draw before it has them.
    void addRefraction(const Scene& scene, const Frame& frame);
    void addCloud(const Airborne& air, double mostVoxels);
    void addStains(const Frame& frame);

    RenderSettings settings;
    Daylight daylight;
    Surfaces surfaces;
    StainMap stains;
    Plate plate;
    Refractor refractor;
    Cloud cloud;
};

} // namespace brisance
