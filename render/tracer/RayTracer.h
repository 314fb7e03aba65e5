#pragma once

#include "render/Airborne.h"
#include "render/OrbitCamera.h"
#include "render/tracer/Cloud.h"
#include "render/tracer/Picture.h"
#include "render/tracer/Refractor.h"
#include "render/tracer/StainMap.h"

#include <stop_token>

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
    QImage plate;
    Refractor refractor;
    Cloud cloud;
};

/// At the camera's size. The picture is unfinished if it was stopped.
Picture tracePicture(const Moment& moment, const OrbitCamera& camera, int samples,
                     const std::stop_token& stop = {});

} // namespace brisance
