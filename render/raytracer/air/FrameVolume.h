#pragma once // Internal: see app/api.

#include "render/contents/Airborne.h"
#include "render/volume/OpticalVolume.h"

namespace brisance {

/// Limits on a volume's fineness. It is made 2, 4 or 8 times coarser as needed to keep within them.
struct VolumeLimits {
    double leastVoxel = 0;    ///< m
    double mostVoxels = 1e18; ///< In the box around it.
    /// The bake's own smoke can be sampled at any size. If this is set, it is made only as coarse as it must
    /// be.
    bool anySize = false;
};

/// A refined frame's fire, smoke and dust, by the scene's looks. Positions are from renderOrigin, as those of
/// the barriers are. It is sealed.
OpticalVolume opticalVolumeOf(const SparseVolume& refined, const Scene& scene, AirLayers layers,
                              const VolumeLimits& limits, const Barriers& barriers = {});
/// The same from the bake's own smoke, with its added detail, and its dust puffs.
OpticalVolume opticalVolumeOf(const Frame& frame, const Scene& scene, AirLayers layers,
                              const VolumeLimits& limits, const Barriers& barriers = {});

/// A refined frame for the simple shading, in at most about that many voxels. It is still to be sealed.
Field3<Medium> mediumOf(const SparseVolume& refined, const Scene& scene, AirLayers layers, double mostVoxels,
                        const Barriers& barriers = {});

} // namespace brisance
