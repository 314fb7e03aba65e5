#include "core/gas/GasSurvey.h"

#include "core/support/Bytes.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

using Sums = Eigen::Array<double, 5, 1>;

/// What the brick holds beyond what it would as plain, still air.
Sums surplus(const GasGrid& gas, const Walls& walls, int index) {
    const Vec3i first = gas.layout().firstCell(index);
    Sums sums = Sums::Zero();
    for (int r = 0; r < kBrickRows && gas.brick(index) != nullptr; ++r) {
        const Atmosphere::Level& still = gas.atmosphere().at(first.z() + r / kLanes);
        const auto sum = [](const float* lanes) { return Lanes::Map(lanes).cast<double>().sum(); };
        const GasRow& row = gas.brick(index)->rows[r];
        const FireRow fire = gas.burns() ? gas.fire(index)->rows[r] : FireRow();
        sums += Sums(sum(row.field[kDensity]) - kLanes * double(still.density),
                     sum(row.field[kEnergy]) - kLanes * double(still.energy), sum(row.field[kProducts]),
                     sum(fire.field[kFuel]), sum(fire.field[kSmoke]));
    }
    const WallBrick* solids = walls.brick(index);
    for (int c = 0; c < kBrickCells && solids != nullptr; ++c) {
        if (!solids->isSolid(c) && solids->cut(c) == nullptr)
            continue;
        const Vec3i cell = first + BrickLayout::offsetOf(c);
        const Conserved held = gas.at(cell);
        sums += (walls.volume(cell) - 1) * Sums(held[kDensity], held[kEnergy], held[kProducts],
                                                held.tail<3>()[kFuel], held.tail<3>()[kSmoke]);
    }
    return sums;
}

} // namespace

GasTotals gasTotals(const GasGrid& gas, const Walls& walls) {
    const BrickLayout& layout = gas.layout();
    std::vector<Sums> parts(layout.brickCount());
    tbb::parallel_for(0, layout.brickCount(), [&](int index) { parts[index] = surplus(gas, walls, index); });
    Sums sums = Sums::Zero();
    for (int z = 0; z < layout.cells.z(); ++z)
        sums += double(layout.cells.x()) * layout.cells.y() *
                Sums(gas.atmosphere().at(z).density, gas.atmosphere().at(z).energy, 0, 0, 0);
    for (const Sums& part : parts)
        sums += part;
    sums *= layout.cellVolume();
    return {sums[0], sums[1], sums[2], sums[3], sums[4]};
}

std::uint64_t hashGas(const GasGrid& gas) {
    const std::vector<int> active = gas.activeBricks();
    std::vector<std::uint64_t> hashes(active.size());
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t i) {
        hashes[i] = hashBytes(bytesOf(gas.brick(active[i])), active[i]);
        if (gas.burns())
            hashes[i] = hashBytes(bytesOf(gas.fire(active[i])), hashes[i]);
    });
    return hashList(hashes);
}

Vec3i mostViolentCell(const GasGrid& gas) {
    Vec3i worst = Vec3i::Zero();
    double fastest = 0;
    for (const int index : gas.activeBricks()) {
        gas.layout().forEachVoxel(index, [&](const Vec3i& cell, int) {
            const GasState state = GasState::of(gas.at(cell));
            const double signal = state.velocity.norm() + state.soundSpeed();
            if (!std::isnan(fastest) && !(signal <= fastest)) {
                fastest = signal;
                worst = cell;
            }
        });
    }
    return worst;
}

} // namespace brisance
