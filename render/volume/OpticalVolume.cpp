#include "render/volume/OpticalVolume.h"

#include <tbb/parallel_for.h>

#include <bit>
#include <map>

namespace brisance {
namespace {

/// Adds a fine brick to its part of a coarse one, which starts at the voxel `first`.
void addCoarsened(const OpticalBrick::Values& fine, int coarsening, const Vec3i& first,
                  OpticalBrick::Values& coarse) {
    constexpr int side = BrickSet::kSide;
    const int shift = std::countr_zero(unsigned(coarsening));
    // The mean, across a voxel that many times wider.
    const float weight = 1 / float(square(coarsening));
    for (int z = 0; z < side; z += coarsening) {
        for (int y = 0; y < side; y += coarsening) {
            Eigen::Array<float, side, 1> row = Eigen::Array<float, side, 1>::Zero();
            for (int k = z; k < z + coarsening; ++k)
                for (int j = y; j < y + coarsening; ++j)
                    row += fine.segment<side>(side * (j + side * k));
            float* to = &coarse[BrickSet::placeOf(first + Vec3i(0, y >> shift, z >> shift))];
            for (int x = 0; x < side; ++x)
                to[x >> shift] += weight * row[x];
        }
    }
}

} // namespace

OpticalVolume makeOpticalVolume(const Vec3& origin, double voxel, const std::vector<Vec3i>& bricks,
                                int coarsening, const BrickFiller& fill) {
    const int shift = std::countr_zero(unsigned(coarsening));
    std::vector<Vec3i> places;
    std::vector<std::vector<int>> members;
    std::map<std::int64_t, std::size_t> known;
    for (int i = 0; i < int(bricks.size()); ++i) {
        const Vec3i place = bricks[i].unaryExpr([&](int along) { return along >> shift; });
        const auto [entry, isNew] = known.try_emplace(spatialHashKey(place), places.size());
        if (isNew) {
            places.push_back(place);
            members.emplace_back();
        }
        members[entry->second].push_back(i);
    }

    OpticalVolume volume{origin, voxel * coarsening, BrickSet(places), {}};
    volume.bricks.resize(places.size());
    tbb::parallel_for(std::size_t(0), places.size(), [&](std::size_t b) {
        OpticalBrick& brick = volume.bricks[b];
        if (coarsening == 1)
            return fill(members[b].front(), brick);
        brick.depth = brick.heat = brick.dust = OpticalBrick::Values::Zero();
        for (const int member : members[b]) {
            OpticalBrick fine;
            fill(member, fine);
            const Vec3i first = (bricks[member] - coarsening * places[b]) * (BrickSet::kSide / coarsening);
            addCoarsened(fine.depth, coarsening, first, brick.depth);
            addCoarsened(fine.heat, coarsening, first, brick.heat);
            addCoarsened(fine.dust, coarsening, first, brick.dust);
        }
    });
    return volume;
}

Vec3i OpticalVolume::firstVoxel() const {
    return BrickSet::kSide * set.bounds().min();
}

Vec3i OpticalVolume::extent() const {
    return BrickSet::kSide * (set.bounds().sizes() + Vec3i::Ones());
}

Vec3 OpticalVolume::corner() const {
    return origin + voxel * firstVoxel().cast<double>();
}

} // namespace brisance
