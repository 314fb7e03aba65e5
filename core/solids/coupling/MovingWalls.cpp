#include "core/solids/coupling/MovingWalls.h"

#include "core/gas/Pruning.h"
#include "core/solids/coupling/Displacement.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Bodies resting in contact tremble at less than this, in m/s, which should not wake the air.
constexpr double kStillSpeed = 0.01;
/// Walls that close on a voxel stop short of this length, in voxels.
constexpr float kShortest = 0.15F;
/// Relaxing changes a voxel's volume by at most this share in a step, which keeps its pressure smooth.
constexpr float kMostStroke = 0.2F;

bool isSettled(const CutCell& cut) {
    return cut.excess == 0 && cut.owed == 0;
}

void settle(GasGrid& gas, const Vec3i& cell, CutCell& cut, float lambda) {
    const float stroke = std::min(cut.pace * lambda, kMostStroke * cut.volume);
    const float repaid = std::min(cut.owed, stroke);
    const float squeezed = std::clamp(cut.excess, repaid - stroke, stroke - repaid);
    const float volume = cut.volume - squeezed;
    gas.set(cell, compressed(gas.at(cell), double(cut.volume) / (volume + repaid)));
    cut.volume = volume;
    cut.owed -= repaid;
    cut.excess -= squeezed;
}

/// Along its axis. Of a body's spin, only the part along the true surface's normal counts. The rest slides
/// past the gas, but would turn the voxels' steps into paddles that cost the body nothing, and whose wind
/// then drove it on.
float wallSpeed(const CutCell& cut, int side, const Vec3& centre, double voxel, const BodyState& body) {
    const WallPlane& plane = cut.planes[side];
    const Vec3 point = centre + plane.distance() * voxel * stepAcross(side).cast<double>();
    const Vec3 normal = plane.normal();
    const Vec3 velocity = body.velocity + (body.velocityAt(point) - body.velocity).dot(normal) * normal;
    return velocity.squaredNorm() > square(kStillSpeed) ? float(velocity[side / 2]) : 0;
}

/// Returns whether any wall of the voxel moves. With no `motions`, none does.
bool sweep(WallBrick& walls, CutCell& cut, const Vec3& centre, double voxel,
           std::span<const BodyState> motions, const FlowStep& step, float lambda) {
    bool moving = false;
    for (const int axis : step.axisOrder()) {
        std::array<float, 2> speed{0, 0};
        for (int side = 2 * axis; side < 2 * axis + 2; ++side)
            if (cut.isClosed(side) && !motions.empty())
                speed[side % 2] = wallSpeed(cut, side, centre, voxel, motions[cut.owner[side]]);
        const float section = cut.section(axis);
        const float room = std::max(0.0F, cut.volume / section - kShortest);
        const float closing = lambda * (speed[0] - speed[1]);
        const CellAddress place = sweepPlace(axis, cut.cell);
        WallRow& row = walls.addRow(axis, place.row());
        for (int side = 0; side < 2; ++side) {
            speed[side] *= closing > room ? room / closing : 1;
            row.speed[side][place.lane()] = speed[side];
        }
        row.volume[place.lane()] = cut.volume;
        cut.volume += lambda * section * (speed[1] - speed[0]);
        moving = moving || speed[0] != 0 || speed[1] != 0;
    }
    return moving;
}

} // namespace

std::set<int> driveWalls(GasGrid& gas, Walls& walls, const std::set<int>& bricks,
                         const std::vector<BodyState>& motions, const FlowStep& step,
                         const Pockets& pockets) {
    const BrickLayout& layout = gas.layout();
    const auto lambda = float(step.dt / layout.voxel);
    const std::vector<int> indices(bricks.begin(), bricks.end());
    std::vector<CellRange> stirred(indices.size());
    // `work` returns whether it has stirred the voxel's gas.
    const auto forEachCut = [&](const auto& work) {
        tbb::parallel_for(std::size_t(0), indices.size(), [&](std::size_t i) {
            WallBrick* brick = walls.brick(indices[i]);
            if (brick == nullptr)
                return;
            const Vec3i first = layout.firstCell(indices[i]);
            for (CutCell& cut : brick->cuts()) {
                const Vec3i cell = first + BrickLayout::offsetOf(cut.cell);
                if (work(*brick, cut, cell))
                    stirred[i].extend(cell);
            }
        });
    };
    const auto isInSlackPocket = [&](const Vec3i& cell) {
        const Pocket* pocket = pockets.at(layout.address(cell));
        return pocket != nullptr && pocket->isSlack;
    };
    forEachCut([&](WallBrick&, CutCell& cut, const Vec3i& cell) {
        if (isSettled(cut))
            return false;
        if (isSlack(gas, {&cell, 1}) || isInSlackPocket(cell)) {
            cut.volume = cut.voxelisedVolume();
            cut.excess = cut.owed = 0;
            return false;
        }
        // A voxel with an excess got it along with gas, so its brick is active and setting it is safe here.
        settle(gas, cell, cut, lambda);
        return true;
    });
    walls.followSections(indices);
    forEachCut([&](WallBrick& brick, CutCell& cut, const Vec3i& cell) {
        return sweep(brick, cut, layout.centre(cell), layout.voxel,
                     isInSlackPocket(cell) ? std::span<const BodyState>() : motions, step, lambda);
    });

    std::set<int> unsettled;
    for (std::size_t i = 0; i < indices.size(); ++i) {
        if (stirred[i].isEmpty())
            continue;
        gas.activate(stirred[i].min() - Vec3i::Constant(kReach), stirred[i].max() + Vec3i::Constant(kReach));
        unsettled.insert(indices[i]);
    }
    return unsettled;
}

} // namespace brisance
