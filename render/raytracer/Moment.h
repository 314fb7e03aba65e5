#pragma once // Internal: see app/api.

#include "core/stage/Stage.h"
#include "render/camera/OrbitCamera.h"
#include "render/raytracer/Cloud.h"
#include "render/raytracer/Plate.h"
#include "render/raytracer/air/FrameVolume.h"
#include "render/raytracer/air/Refractor.h"
#include "render/raytracer/air/ShockFronts.h"
#include "render/raytracer/surfaces/StainMap.h"

namespace brisance {

/// How finely the air is drawn.
struct AirDetail {
    double mostVoxels = 2e6; ///< Under the simple shading.
    VolumeLimits scattering{};
    /// Lumps fade in as a refined voxel grows from this wide, in metres, to twice that.
    double leastLumpVoxel = 0;
};
/// For a render from that camera, by the scene's quality.
AirDetail detailFor(const Scene& scene, const OrbitCamera& camera);

/// One moment of a shot, ready for rays from any camera. Its parts measure positions from `origin`.
struct Moment {
    /// Both have nothing in the air. In this one, nothing moves while the shutter is open.
    Moment(const Scene& scene, const std::vector<ShownShape>& shapes, int frameIndex);
    /// `passes` prepares for Picture::Passes.
    Moment(const Stage& stage, const FrameContents& contents, bool passes);

    /// These take longest, so a preview may draw before it has them.
    void addRefraction(const Scene& scene, const Frame& frame);
    /// Fire, smoke, dust and mist, refined if the frame is.
    void addAir(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail);
    /// With the simple shading.
    void addCloud(Airborne air, double mostVoxels);
    void addStains(const Frame& frame);

    Vec3 origin;
    RenderSettings settings;
    Shutter shutter;
    bool hasPasses = false;
    ViewTransform view;
    Daylight daylight;
    Surfaces surfaces;
    /// They hold the air and the stains that are added later. The first constructor leaves none.
    Barriers barriers;
    StainMap stains;
    Plate plate;
    Refractor refractor;
    ShockFronts shocks;
    Cloud cloud;
    /// What is too wide and soft to share the cloud's voxels: mist, and the flash of a scattering cloud.
    Cloud veil;
    DebrisFrame debris; ///< Only its sparks. Clods are among the surfaces, and puffs in the cloud.
    DebrisLook debrisLook;

private:
    Moment(const Scene& scene, const ShapePoses& poses, int frameIndex, const Shutter& exposure, bool passes);
    void addVeil(const Scene& scene, const Frame& frame, const std::vector<Blob>& flashes, double mostVoxels);
};

/// The scene's daylight, with or without its ground.
Daylight daylightOf(const Scene& scene);

} // namespace brisance
