#include "core/solids/MovingWalls.h"

#include "core/flow/Pruning.h"
#include "core/solids/Displacement.h"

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

/// Returns whether any wall of the voxel moves.
bool sweep(WallBrick& walls, CutCell& cut, const Vec3& centre, const std::vector<BodyState>& motions,
           const FlowStep& step, float lambda) {
    bool moving = false;
    for (const int axis : step.axisOrder()) {
        std::array<float, 2> speed{0, 0};
        for (int side = 0; side < 2; ++side) {
            if (!cut.isClosed(2 * axis + side))
                continue;
            const Vec3 velocity = motions[cut.owner[2 * axis + side]].velocityAt(centre);
            speed[side] = velocity.squaredNorm() > square(kStillSpeed) ? float(velocity[axis]) : 0;
        }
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
                         const std::vector<BodyState>& motions, const FlowStep& step) {
    const BrickLayout& layout = gas.layout();
    const auto lambda = float(step.dt / layout.voxel);
    const std::vector<int> indices(bricks.begin(), bricks.end());
    std::vector<CellRange> stirred(indices.size());
    tbb::parallel_for(std::size_t(0), indices.size(), [&](std::size_t i) {
        WallBrick* brick = walls.brick(indices[i]);
        if (brick == nullptr)
            return;
        const Vec3i first = layout.firstCell(indices[i]);
        for (CutCell& cut : brick->cuts()) {
            const Vec3i cell = first + BrickLayout::offsetOf(cut.cell);
            // A voxel with an excess got it along with gas, so its brick is active and setting it is safe
            // here.
            const bool settling = !isSettled(cut);
            if (settling)
                settle(gas, cell, cut, lambda);
            if (sweep(*brick, cut, layout.centre(cell), motions, step, lambda) || settling)
                stirred[i].extend(cell);
        }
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
