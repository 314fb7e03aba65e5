#pragma once // Internal: see app/api.

#include "core/shot/ChannelVolume.h"
#include "core/shot/Interval.h"

namespace brisance {

/// How one kind of volume is seen to move.
struct MorphKind {
    struct Cue {
        float feature;  ///< As in Sketch.
        Vec3f velocity; ///< m/s
        float weight;
    };
    /// From the mean of a block of voxels, and the gas's velocity there.
    std::function<Cue(const Float4& mean, const Vec3f& velocity)> cueOf;
    Float4 faint;                             ///< Less than this is as good as none.
    Float4 inCharge;                          ///< About what a charge holds as it goes off.
    Float4 (*sayOf)(const Float4&) = nullptr; ///< See `carried`.
};

/// A volume at one end of an interval.
struct MorphEnd {
    ChannelVolume volume;
    /// For each brick, the gas's velocity as a VolumeBrick has it. Empty if it is not known.
    std::vector<std::array<Vec3f, VolumeBrick::kVelocities>> velocities{};
};

/// The walls at the two ends, measured from the volumes' origin.
struct EndWalls {
    Barriers earlier;
    Barriers later;
};

/// Carries both toward the interval's time along one field of travel, and blends them. `origin` is theirs, in
/// the world.
ChannelVolume morphed(const MorphEnd& earlier, const MorphEnd& later, const MorphKind& kind,
                      const Interval& interval, const Vec3& origin, const EndWalls& walls);

} // namespace brisance
