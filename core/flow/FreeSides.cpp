#include "core/flow/FreeSides.h"

#include <tbb/parallel_for.h>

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

/// For up to sixteen voxels of a side, from `at` in the brick. They run along Y on an X side, and else along
/// X.
__attribute__((flatten)) void yieldAlong(GasGrid& gas, int index, int side, const Vec3i& at, float dt,
                                         float distance) {
    const GasRow* row = &gas.brick(index)->rows[at.z() * kLanes + at.y()];
    const auto field = [&](int which) -> Lanes {
        if (side >= 2)
            return Lanes::MapAligned(row->field[which]);
        return Lanes::NullaryExpr([&](Eigen::Index y) { return row[y].field[which][at.x()]; });
    };
    const Vec3i cell = gas.layout().firstCell(index) + at;
    const Atmosphere::Level& still = gas.atmosphere().at(cell.z());
    const auto soundSpeed = float(gas.atmosphere().soundSpeed());
    const Lanes density = field(kDensity);
    const std::array momentum{field(kMomentumX), field(kMomentumY), field(kMomentumZ)};
    const Lanes kinetic =
        0.5F * (momentum[0].square() + momentum[1].square() + momentum[2].square()) / density;
    const Lanes excess = (kGamma - 1) * (field(kEnergy) - still.energy - kinetic);
    const Lanes leaving =
        (side % 2 == 1 ? 1.0F : -1.0F) * (momentum[side / 2] / density - float(gas.wind()[side / 2]));
    auto speed = Lanes::Map(gas.yielding(side, cell));
    // At the face itself. The voxel's own pressure would pump air in through one voxel and out through the
    // next.
    const Lanes inner = (kGamma * (still.pressure + excess).max(0) * density).sqrt();
    const float outer = still.density * soundSpeed;
    const Lanes overpressure =
        (outer * (excess + inner * (leaving - speed)) / (inner + outer)).min(still.pressure);
    // Air drawn in from rest arrives at a lower pressure.
    const Lanes push = overpressure * (1 / still.density) + 0.5F * speed.min(0).square();
    // Faint pressures come from eddies and plumes, which have far less air to move than a blast has.
    const Lanes share = (overpressure.abs() * (50 / still.pressure)).max(0.1F).min(1);
    const Lanes next = (speed + dt * push / (share * distance).max(2 * float(gas.layout().voxel)))
                           .max(-soundSpeed / 2)
                           .min(soundSpeed / 2);
    const int count = gas.layout().extent(index)[side < 2 ? 1 : 0];
    speed.head(count) = next.head(count);
}

void yieldAt(GasGrid& gas, int index, int side, float dt, float distance) {
    CellRange rows = layerAt({Vec3i::Zero(), gas.layout().extent(index) - Vec3i::Ones()}, side);
    rows.max()[side < 2 ? 1 : 0] = 0;
    forEachIndex(rows.min(), rows.max(),
                 [&](const Vec3i& at) { yieldAlong(gas, index, side, at, dt, distance); });
}

} // namespace

void yieldAtFreeSides(GasGrid& gas, double dt) {
    const BrickLayout& layout = gas.layout();
    const auto distance = float(sourceDistance(gas));
    const std::vector<int> active = gas.activeBricks();
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t i) {
        const int index = active[i];
        for (int side = 0; side < 6; ++side)
            if (gas.boundaries()[side] == Boundary::Free &&
                layout.brickAt(index)[side / 2] == (side % 2) * (layout.bricks[side / 2] - 1))
                yieldAt(gas, index, side, float(dt), distance);
    });
}

void matchFreeSides(GasGrid& gas) {
    for (int side = 0; side < 6; ++side) {
        const CellRange layer = layerAt(gas.layout().allCells(), side);
        forEachIndex(layer.min(), layer.max(), [&](const Vec3i& cell) {
            *gas.yielding(side, cell) = float(
                (GasState::of(gas.at(cell)).velocity - gas.wind()).dot(stepAcross(side).cast<double>()));
        });
    }
}

} // namespace brisance
