#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/volume/Barriers.h"
#include "core/volume/Blur.h"

namespace brisance {

/// Four numbers that travel together, in sparse bricks. They are 0 in all other space. Voxel (0, 0, 0) has
/// its low corner at the origin.
struct ChannelVolume {
    using Values = std::array<Float4, BrickSet::kVoxels>;

    double voxel = 1; ///< m
    /// The voxels at its sides stand for all beyond them.
    CellRange limits;
    BrickSet set{};
    HugeVector<Values> bricks{};

    /// In voxels. Empty if it has no bricks.
    CellRange cells() const;
    /// Sets where its bricks are, and drops those whose numbers are all under `faint`. Returns where each of
    /// the rest was in the list.
    std::vector<std::size_t> keepSeen(std::vector<Vec3i> places, const Float4& faint);
    /// Those voxels, dense. Empty if they are all 0.
    Field3<Float4> window(const CellRange& range) const;
};

/// A volume at one end of an interval, and how much of the way it is to be carried from there.
struct CarriedEnd {
    const ChannelVolume& volume;
    const Barriers& barriers; ///< As they stand there.
    float share;              ///< Of the travel. It is negative from the later end.
    double seconds;           ///< Likewise.
    float weight;
};

/// The weighted mean of the ends, each moved by its share of `travel`, which is in metres, at the places that
/// they move to. They have the same voxels and limits. A brick whose numbers are all under `faint` is left
/// out.
/// `sayOf`, unless it is null, multiplies the weight of each of a sample's numbers.
ChannelVolume carried(std::span<const CarriedEnd> ends, const Field3<Float4>& travel, const Float4& faint,
                      Float4 (*sayOf)(const Float4&) = nullptr);

} // namespace brisance
