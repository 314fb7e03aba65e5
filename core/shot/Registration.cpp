#include "core/shot/Registration.h"

namespace brisance {
namespace {

/// A block of this many cells a side shares one factor, which is sought up to that.
constexpr int kFittedBlock = 4;
constexpr float kMostFactor = 1.5F;
constexpr int kMostTrials = 24;
/// The factors that are tried go as this power, since gas that is about to stop goes a very small part of its
/// way.
constexpr float kTrialSpacing = 1.5F;
/// What a cell's cost gains if its factor is off 1 by 1. Where all is alike, the velocity is thus believed.
constexpr float kDoubtCost = 0.02F;
/// A cell takes its travel from its surroundings if it has much less than this share of the most weight.
constexpr float kFaintShare = 1e-3F;
/// Each round of correction is smoothed over this many cells.
constexpr std::array kCorrectionWidths{2.0F, 1.4F, 1.0F};
/// A slope of the feature, for each cell, below which little is corrected.
constexpr float kLeastSlope = 0.1F;

/// Adds each cell's weighted travel to the eight cells around where it comes to.
void scatterTravel(const Sketch& from, float share, float weight, Field3<Float4>& sums) {
    const Vec3i last = sums.grid().cells - Vec3i::Ones();
    const auto cells = share / float(sums.grid().voxel);
    forEachIndex(Vec3i::Zero(), last, [&](const Vec3i& cell) {
        const Float4& travel = from.travel[cell];
        if (travel[3] == 0)
            return;
        const Vec3f at =
            (cell.cast<float>() + cells * travel.head<3>().matrix()).cwiseMax(0).cwiseMin(last.cast<float>());
        const Vec3i below = at.cast<int>().cwiseMin(last - Vec3i::Ones());
        const Vec3f t = at - below.cast<float>();
        const Float4 weighted = weight * travel[3] * Float4(travel[0], travel[1], travel[2], 1);
        for (int corner = 0; corner < 8; ++corner) {
            const Vec3i step(corner & 1, corner >> 1 & 1, corner >> 2);
            sums[below + step] += (step.x() != 0 ? t.x() : 1 - t.x()) * (step.y() != 0 ? t.y() : 1 - t.y()) *
                                  (step.z() != 0 ? t.z() : 1 - t.z()) * weighted;
        }
    });
}

Field3<Float4> meansOf(Field3<Float4> sums) {
    float heaviest = 0;
    forEachIndex(Vec3i::Zero(), sums.grid().cells - Vec3i::Ones(),
                 [&](const Vec3i& cell) { heaviest = std::max(heaviest, sums[cell][3]); });
    if (heaviest == 0)
        return {};
    fillGaps(sums, kFaintShare * heaviest);
    return sums;
}

/// One round of Thirion's demons, with the forces and their weights smoothed apart, as in Lucas and Kanade.
void correctTravel(Field3<Float4>& travel, const Sketch& earlier, const Sketch& later, float share,
                   float width) {
    const VoxelGrid& grid = travel.grid();
    // How far the two differ, and the feature whose slope says how a change of travel changes that.
    Field3<Eigen::Array2f> seen(grid, Eigen::Array2f::Zero());
    seen.forEach([&](const Vec3i& cell, Eigen::Array2f& value) {
        const Vec3f place = grid.centre(cell).cast<float>();
        const Vec3f way = travel[cell].head<3>();
        const float before = earlier.feature.at(place - share * way);
        const float after = later.feature.at(place + (1 - share) * way);
        value = {after - before, (before + after) / 2};
    });
    const Vec3i last = grid.cells - Vec3i::Ones();
    Field3<Float4> forces(grid, Float4::Zero());
    forces.forEach([&](const Vec3i& cell, Float4& force) {
        const float difference = seen[cell][0];
        if ((seen[cell] == 0).all())
            return;
        Vec3f slope;
        for (int axis = 0; axis < 3; ++axis)
            slope[axis] = (seen[(cell + Vec3i::Unit(axis)).cwiseMin(last)][1] -
                           seen[(cell - Vec3i::Unit(axis)).cwiseMax(0)][1]) /
                          2;
        // The difference in the weight keeps a round's step within a cell.
        force << -difference * slope.array(), slope.squaredNorm() + square(difference) / 4;
    });
    blur(forces, width);
    travel.forEach([&](const Vec3i& cell, Float4& way) {
        way.head<3>() += float(grid.voxel) / (forces[cell][3] + square(kLeastSlope)) * forces[cell].head<3>();
    });
}

} // namespace

Field3<Float4> travelAhead(const Sketch& from, float share) {
    Field3<Float4> sums(from.travel.grid(), Float4::Zero());
    scatterTravel(from, share, 1, sums);
    return meansOf(std::move(sums));
}

void fitTravel(Sketch& from, const Sketch& other, float sign) {
    const VoxelGrid& grid = from.travel.grid();
    Field3<std::uint8_t> blocks(gridOver(grid.bounds(), kFittedBlock * grid.voxel), 0);
    blocks.forEach([&](const Vec3i& block, std::uint8_t&) {
        const auto forEachMover = [&](const auto& visit) {
            forEachIndex(kFittedBlock * block,
                         (kFittedBlock * (block + Vec3i::Ones())).cwiseMin(grid.cells) - Vec3i::Ones(),
                         [&](const Vec3i& cell) {
                             if (from.travel[cell][3] > 0)
                                 visit(cell, from.travel[cell]);
                         });
        };
        float furthest = 0;
        forEachMover([&](const Vec3i&, const Float4& way) {
            furthest = std::max(furthest, way.head<3>().matrix().norm());
        });
        // A shorter way is within the reach of the correction.
        if (furthest < grid.voxel)
            return;
        const int trials = std::min(kMostTrials, int(2 * kMostFactor * furthest / grid.voxel));
        std::pair<float, float> best(std::numeric_limits<float>::max(), 1);
        for (int trial = 0; trial <= trials; ++trial) {
            const float factor = kMostFactor * std::pow(float(trial) / float(trials), kTrialSpacing);
            float cost = 0;
            forEachMover([&](const Vec3i& cell, const Float4& way) {
                const Vec3f landing =
                    grid.centre(cell).cast<float>() + sign * factor * way.head<3>().matrix();
                cost += way[3] * (square(other.feature.at(landing) - from.feature[cell]) +
                                  kDoubtCost * square(factor - 1));
            });
            best = std::min(best, {cost, factor});
        }
        forEachMover([&](const Vec3i&, Float4& way) { way.head<3>() *= best.second; });
    });
}

Field3<Float4> travelBetween(const Sketch& earlier, const Sketch& later, float share) {
    Field3<Float4> sums(earlier.travel.grid(), Float4::Zero());
    scatterTravel(earlier, share, 1 - share, sums);
    scatterTravel(later, share - 1, share, sums);
    Field3<Float4> travel = meansOf(std::move(sums));
    if (!travel.empty())
        for (const float width : kCorrectionWidths)
            correctTravel(travel, earlier, later, share, width);
    return travel;
}

} // namespace brisance
