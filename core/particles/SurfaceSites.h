#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

namespace brisance {

/// A patch of the ground or of a body, about a voxel wide.
struct SurfaceSite {
    static constexpr int kGround = -1;

    int body = kGround;
    SurfaceSample sample; ///< In that body's space.

    BodyState carrier(const Solids& solids) const {
        return body == kGround ? BodyState() : solids.states()[body];
    }
    SurfaceSample inWorld(const Solids& solids) const {
        const Pose pose = carrier(solids).pose;
        return {pose.position + pose.rotation * sample.position, pose.rotation * sample.normal, sample.area};
    }
};

/// Each site is looked at once in this many steps.
inline constexpr int kVisitEvery = 3;

std::vector<SurfaceSite> surfaceSites(const PhysicalStage& stage, const Solids& solids, bool ground,
                                      const std::function<bool(const Object&)>& isWanted);

/// The voxel of gas in front of a patch in the world, if there is one.
std::optional<Vec3i> gasInFrontOf(const SurfaceSample& patch, const Walls& walls);
/// Whether a body stands between a point and the gas of a voxel beside it.
bool isWalledOff(const Vec3& point, const Vec3i& cell, const Solids& solids);
/// A point just clear of a patch.
inline Vec3 pointAbove(const SurfaceSample& patch, double voxel) {
    constexpr double clearance = 0.05; // Voxels.
    return patch.position + clearance * voxel * patch.normal;
}

} // namespace brisance
