#include "core/gas/Pruning.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

bool bordersStillAir(const GasGrid& gas, int index) {
    const Vec3i first = gas.layout().firstCell(index);
    bool borders = false;
    gas.layout().forEachBrickIn(first - Vec3i::Ones(), first + BrickLayout::brickSize(),
                                [&](int neighbour) { borders = borders || gas.brick(neighbour) == nullptr; });
    return borders;
}

CellRange disturbedCells(const GasGrid& gas, int index, float threshold) {
    const Vec3i first = gas.layout().firstCell(index);
    const auto soundSpeed = float(gas.atmosphere().soundSpeed());
    Lanes worstInLane = Lanes::Zero();
    CellRange rows;
    for (int z = 0; z < kBrickDepth; ++z) {
        const Atmosphere::Level& still = gas.atmosphere().at(first.z() + z);
        const float perDensity = 1 / still.density;
        const float perEnergy = 1 / still.energy;
        const float perMomentum = perDensity / soundSpeed;
        for (int y = 0; y < kLanes; ++y) {
            const GasRow& row = gas.brick(index)->rows[z * kLanes + y];
            const auto field = [&](int which) { return Lanes::MapAligned(row.field[which]); };
            Lanes departure =
                ((field(kDensity) - still.density).abs() * perDensity)
                    .max((field(kEnergy) - still.energy).abs() * perEnergy)
                    .max(field(kMomentumX).abs().max(field(kMomentumY).abs()).max(field(kMomentumZ).abs()) *
                         perMomentum);
            if (const FireBrick* fire = gas.fire(index))
                departure =
                    departure.max(Lanes::MapAligned(fire->rows[z * kLanes + y].field[kFuel]) * perDensity);
            worstInLane = worstInLane.max(departure);
            if (departure.maxCoeff() > threshold)
                rows.extend(Vec3i(0, y, z));
        }
    }
    CellRange cells;
    for (int x = 0; x < kLanes; ++x)
        if (worstInLane[x] > threshold)
            cells.extend(rows.translated(first + Vec3i(x, 0, 0)));
    return cells;
}

} // namespace

void wakeDisturbedAir(GasGrid& gas, double threshold) {
    if (int(gas.activeBrickCount()) == gas.layout().brickCount())
        return;
    const std::vector<int> active = gas.activeBricks();
    std::vector<CellRange> disturbed(active.size());
    tbb::parallel_for(std::size_t(0), active.size(), [&](std::size_t i) {
        if (bordersStillAir(gas, active[i]))
            disturbed[i] = disturbedCells(gas, active[i], float(threshold));
    });
    std::vector<int> reached;
    for (const CellRange& cells : disturbed)
        if (!cells.isEmpty())
            gas.layout().forEachBrickIn(cells.min() - Vec3i::Constant(kReach),
                                        cells.max() + Vec3i::Constant(kReach),
                                        [&](int index) { reached.push_back(index); });
    gas.activate(reached);
}

} // namespace brisance
