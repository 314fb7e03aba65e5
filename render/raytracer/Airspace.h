#pragma once // Internal: see app/api.

#include "render/camera/OrbitCamera.h"
#include "render/raytracer/Cloud.h"
#include "render/raytracer/air/FrameVolume.h"
#include "render/raytracer/air/Placement.h"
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
/// For a render from that camera, by the scene's quality. `worldFromScene` places an effect.
AirDetail detailFor(const Scene& scene, const OrbitCamera& camera,
                    const Transform& worldFromScene = Transform::Identity());

/// What one bake has put in the air and left on surfaces, at one frame. Its parts measure positions from
/// `origin`, in that bake's own world.
struct Airspace {
    /// What lights its smoke, in its own space.
    struct Lighting {
        VolumeLights lights;
        const Surfaces& surfaces; ///< They cast shadows from its own fire. With none, its barriers do.
        bool hasPasses = false;
    };

    /// Fire, smoke, dust and mist, refined if the frame is.
    void fill(const Scene& scene, const Frame& frame, AirLayers layers, const AirDetail& detail,
              const Lighting& lighting);
    void addStains(const Frame& frame);

    /// The cloud and the veil along a ray in its own space, which has come `travelled` metres already.
    void gather(Gathered& gathered, const Segment& ray, float travelled, float random) const;

    Vec3 origin;
    Shutter shutter;
    Placement placement{};
    /// They hold the air and the stains that are added later.
    Barriers barriers{};
    StainMap stains{};
    ShockFronts shocks{};
    Cloud cloud{};
    /// What is too wide and soft to share the cloud's voxels: mist, and the flash of a scattering cloud.
    Cloud veil{};
    DebrisFrame debris{}; ///< Only its sparks. Clods are among the surfaces, and puffs in the cloud.
    DebrisLook debrisLook{};
};

} // namespace brisance
