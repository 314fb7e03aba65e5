#include "core/flow/FreeSides.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// About how far the free sides are from the middle of the blast, which a hard side mirrors.
double sourceDistance(const GasGrid& gas) {
    double distance = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const bool mirrored =
            gas.boundaries()[2 * axis] == Boundary::Hard || gas.boundaries()[2 * axis + 1] == Boundary::Hard;
        distance = std::max(distance, gas.layout().bounds().sizes()[axis] / (mirrored ? 1 : 2));
    }
    return distance;
}

void yieldAt(GasGrid& gas, int index, int side, float dt, float distance) {
    const Vec3i first = gas.layout().firstCell(index);
    Vec3i low = Vec3i::Zero();
    Vec3i high = gas.layout().extent(index) - Vec3i::Ones();
    (side % 2 == 1 ? low : high)[side / 2] = (side % 2 == 1 ? high : low)[side / 2];
    const auto soundSpeed = float(gas.atmosphere().soundSpeed());
    const Brick& brick = *gas.brick(index);
    forEachIndex(low, high, [&](const Vec3i& at) {
        const auto field = [&](int which) {
            return brick.rows[at.z() * kLanes + at.y()].field[which][at.x()];
        };
        const Atmosphere::Level& still = gas.atmosphere().at(first.z() + at.z());
        const float kinetic =
            0.5F * (square(field(kMomentumX)) + square(field(kMomentumY)) + square(field(kMomentumZ))) /
            field(kDensity);
        const float excess = (kGamma - 1) * (field(kEnergy) - still.energy - kinetic);
        const float leaving = (side % 2 == 1 ? 1.0F : -1.0F) *
                              (field(kMomentumX + side / 2) / field(kDensity) - float(gas.wind()[side / 2]));
        float& speed = *gas.yielding(side, first + at);
        // At the face itself. The voxel's own pressure would pump air in through one voxel and out through
        // the next.
        const float inner = std::sqrt(kGamma * std::max(0.0F, still.pressure + excess) * field(kDensity));
        const float outer = still.density * soundSpeed;
        const float overpressure =
            std::min(outer * (excess + inner * (leaving - speed)) / (inner + outer), still.pressure);
        // Air drawn in from rest arrives at a lower pressure.
        const float push = overpressure / still.density + 0.5F * square(std::min(speed, 0.0F));
        // Faint pressures come from eddies and plumes, which have far less air to move than a blast has.
        const float share = std::clamp(std::abs(overpressure) / (0.02F * still.pressure), 0.1F, 1.0F);
        speed = std::clamp(speed + dt * push / std::max(share * distance, 2 * float(gas.layout().voxel)),
                           -soundSpeed / 2, soundSpeed / 2);
    });
}

} // namespace

void yieldAtFreeSides(GasGrid& gas, double dt) {
    const BrickLayout& layout = gas.layout();
    const auto distance = float(sourceDistance(gas));
    tbb::parallel_for_each(gas.activeBricks(), [&](int index) {
        for (int side = 0; side < 6; ++side)
            if (gas.boundaries()[side] == Boundary::Free &&
                layout.brickAt(index)[side / 2] == (side % 2) * (layout.bricks[side / 2] - 1))
                yieldAt(gas, index, side, float(dt), distance);
    });
}

void matchFreeSides(GasGrid& gas) {
    for (int side = 0; side < 6; ++side) {
        Vec3i low = Vec3i::Zero();
        Vec3i high = gas.layout().cells - Vec3i::Ones();
        (side % 2 == 1 ? low : high)[side / 2] = (side % 2 == 1 ? high : low)[side / 2];
        forEachIndex(low, high, [&](const Vec3i& cell) {
            *gas.yielding(side, cell) = float(
                (GasState::of(gas.at(cell)).velocity - gas.wind()).dot(stepAcross(side).cast<double>()));
        });
    }
}

} // namespace brisance
