#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"
#include "render/contents/Blobs.h"
#include "render/optics/Medium.h"

namespace brisance {

struct AirLayers {
    bool fire = true;
    bool smoke = true;
    bool dust = true;
    bool operator==(const AirLayers&) const = default;
};

/// All that is to be seen in the air at a frame. Either part may be empty. Positions are from renderOrigin.
struct Airborne {
    std::vector<Blob> blobs;
    Field3<Medium> volume;
};

/// Under the simple shading, in a frame that is not refined. If not, it is drawn as the tracers' blobs.
bool drawsSmokeAsVolume(const Scene& scene);
/// Only the flashes of airborneOf.
std::vector<Blob> flashesOf(const Frame& frame, const Scene& scene);

/// From the bake itself, by the scene's looks. The volume has at most about that many voxels, each with the
/// gas on its own side of the barriers.
Airborne airborneOf(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels,
                    const Barriers& barriers = {});

} // namespace brisance
