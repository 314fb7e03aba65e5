#pragma once

#include "core/geometry/Field3.h"
#include "render/Blobs.h"
#include "render/Medium.h"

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

/// By the scene's looks. The volume has at most about that many voxels.
Airborne airborneOf(const Frame& frame, const Scene& scene, AirLayers layers, double mostVoxels);

} // namespace brisance
