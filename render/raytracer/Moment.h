#pragma once

#include "render/Airborne.h"
#include "render/raytracer/Cloud.h"
#include "render/raytracer/Plate.h"
#include "render/raytracer/Refractor.h"
#include "render/raytracer/StainMap.h"

namespace brisance {

/// One moment of a shot, ready for rays from any camera. Its parts measure positions from `origin`.
struct Moment {
    /// With nothing in the air.
    Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex);
    /// These take longest, so a preview may draw before it has them.
    void addRefraction(const Scene& scene, const Frame& frame);
    void addCloud(const Airborne& air, double mostVoxels);
    void addStains(const Frame& frame);

    Vec3 origin;
    RenderSettings settings;
    Daylight daylight;
    Surfaces surfaces;
    StainMap stains;
    Plate plate;
    Refractor refractor;
    Cloud cloud;
};

} // namespace brisance
