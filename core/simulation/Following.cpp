#include "core/simulation/Following.h"

namespace brisance {
namespace {

/// Thinner smoke than this share of its gas's mass may leave: ten metres of it hide under 2%.
constexpr float kFollowedShare = 1e-4F;
/// The room around a cloud, over its size.
constexpr double kRoomShare = 0.25;

} // namespace

CellRange followedCells(const SimulationState& state) {
    const GasGrid& gas = state.gas;
    CellRange cells = cellsWhere(gas, [&](int brick, int r, const Atmosphere::Level&) -> Lanes {
        const GasRow& row = gas.brick(brick)->rows[r];
        Lanes smoke = Lanes::MapAligned(row.field[kProducts]);
        if (const FireBrick* fire = gas.fire(brick))
            smoke += Lanes::MapAligned(fire->rows[r].field[kSmoke]) +
                     Lanes::MapAligned(fire->rows[r].field[kFuel]);
        return smoke - kFollowedShare * Lanes::MapAligned(row.field[kDensity]);
    });
    QuadBox dust;
    for (const DustPuff& puff : state.particles.dust)
        dust.extend(puff.position.matrix());
    if (!dust.isEmpty())
        for (const Quad& corner : {Quad(dust.min()), Quad(dust.max())})
            cells.extend(Vec3i(toVec3(corner).array().round().cast<int>()));
    return cells;
}

int roomAround(const CellRange& cloud) {
    return std::max(kLeastRoom, int(kRoomShare * std::cbrt(cloud.sizes().cast<double>().prod())));
}

CellRange cellsOfBody(const Solids& solids, std::size_t body, const VoxelGrid& grid) {
    const Box box = transformed(solids.bodies()[body].bounds, solids.states()[body].pose.worldFromBody());
    return box.intersects(grid.bounds()) ? CellRange(grid.cellAt(box.min()), grid.cellAt(box.max()))
                                         : CellRange();
}

CellRange cellsToKeep(const Solids& solids, const VoxelGrid& authored, const CellRange& near) {
    CellRange kept;
    for (std::size_t i = 0; i < solids.bodies().size(); ++i)
        if (const CellRange cells = cellsOfBody(solids, i, authored);
            !cells.isEmpty() && (solids.bodies()[i].isKeyframed() || cells.intersects(near)))
            kept.extend(authored.allCells().intersection(padded(cells, kLeastRoom / 2)));
    return kept;
}

} // namespace brisance
