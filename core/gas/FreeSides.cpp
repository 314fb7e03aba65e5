#include "core/gas/FreeSides.h"
#include "core/gas/GasLanes.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// The air beyond a side has the inertia of a column as long as the distance to the source. Faint pressures
/// come from eddies and plumes, which are nearer than the blast, so the column shortens below an overpressure
/// of one part in this many...
constexpr float kBlastOverpressureRatio = 50;
/// ...down to this share of its length...
constexpr float kShortestColumnShare = 0.1F;
/// ...but never below this many voxels, which keeps the explicit update stable.
constexpr float kShortestColumnVoxels = 2;
/// The condition is an acoustic one, and does not hold for faster air.
constexpr float kMostBoundaryMach = 0.5F;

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
__attribute__((flatten)) void advanceRow(GasGrid& gas, int index, int side, const Vec3i& at, float dt,
                                         float distance) {
    const GasRow* row = &gas.brick(index)->rows[at.z() * kLanes + at.y()];
    const GasLanes inner = GasLanes::gather([&](int which) -> Lanes {
        if (side >= 2)
            return Lanes::MapAligned(row->field[which]);
        return Lanes::NullaryExpr([&](Eigen::Index y) { return row[y].field[which][at.x()]; });
    });
    const Vec3i cell = gas.layout().firstCell(index) + at;
    const Atmosphere::Level& still = gas.atmosphere().at(cell.z());
    const auto soundSpeed = float(gas.atmosphere().soundSpeed());
    const Lanes excess = inner.overpressure(still);
    const Lanes outwardVelocity = (side % 2 == 1 ? 1.0F : -1.0F) *
                                  (inner.momentum[side / 2] / inner.density - float(gas.wind()[side / 2]));
    auto speed = Lanes::Map(gas.boundaryVelocity(side, cell));
    // The acoustic Riemann solution at the face, from the impedances ρc on its two sides. The voxel's own
    // pressure would pump air in through one voxel and out through the next.
    const Lanes innerImpedance = (kGamma * (still.pressure + excess).max(0) * inner.density).sqrt();
    const float outerImpedance = still.density * soundSpeed;
    const Lanes overpressure = (outerImpedance * (excess + innerImpedance * (outwardVelocity - speed)) /
                                (innerImpedance + outerImpedance))
                                   .min(still.pressure);
    // By Bernoulli's law, air drawn in from rest arrives at a lower pressure.
    const Lanes headPerMass = overpressure * (1 / still.density) + 0.5F * speed.min(0).square();
    const Lanes columnShare =
        (overpressure.abs() * (kBlastOverpressureRatio / still.pressure)).max(kShortestColumnShare).min(1);
    const Lanes next =
        (speed +
         dt * headPerMass / (columnShare * distance).max(kShortestColumnVoxels * float(gas.layout().voxel)))
            .max(-kMostBoundaryMach * soundSpeed)
            .min(kMostBoundaryMach * soundSpeed);
    const int count = gas.layout().extent(index)[side < 2 ? 1 : 0];
    speed.head(count) = next.head(count);
}

void advanceSide(GasGrid& gas, int index, int side, float dt, float distance) {
    CellRange rows = layerAt({Vec3i::Zero(), gas.layout().extent(index) - Vec3i::Ones()}, side);
    rows.max()[side < 2 ? 1 : 0] = 0;
    forEachIndex(rows.min(), rows.max(),
                 [&](const Vec3i& at) { advanceRow(gas, index, side, at, dt, distance); });
}

} // namespace

void advanceFreeSides(GasGrid& gas, double dt) {
    const BrickLayout& layout = gas.layout();
    const auto distance = float(sourceDistance(gas));
    const std::vector<int> active = gas.activeBricks();
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t i) {
        const int index = active[i];
        for (int side = 0; side < 6; ++side)
            if (gas.boundaries()[side] == Boundary::Free &&
                layout.brickAt(index)[side / 2] == (side % 2) * (layout.bricks[side / 2] - 1))
                advanceSide(gas, index, side, float(dt), distance);
    });
}

void matchFreeSides(GasGrid& gas) {
    for (int side = 0; side < 6; ++side) {
        const CellRange layer = layerAt(gas.layout().allCells(), side);
        forEachIndex(layer.min(), layer.max(), [&](const Vec3i& cell) {
            *gas.boundaryVelocity(side, cell) = float(
                (GasState::of(gas.at(cell)).velocity - gas.wind()).dot(stepAcross(side).cast<double>()));
        });
    }
}

} // namespace brisance
