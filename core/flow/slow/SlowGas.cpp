#include "core/flow/slow/SlowGas.h"

#include <atomic>

namespace brisance {
namespace {

/// Calls visit(place in the lattice, brick, row, still air) for each row of voxels.
template <class Visit>
void forEachRow(const SlowGas& slow, const BrickLayout& layout, const Visit& visit) {
    slow.lattice.forEachPlane([&](int z, Lattice::Index, Lattice::Index) {
        for (int y = 0; y < layout.cells.y(); ++y) {
            const CellAddress first = layout.address({0, y, z});
            for (int b = 0; b < layout.bricks.x(); ++b)
                visit(slow.lattice.at(b * kLanes, y, z), first.brick + b, first.row(), slow.atmosphere.at(z));
        }
    });
}

/// Stores only into the lanes of a row that hold gas.
class GasLanes {
public:
    explicit GasLanes(const float* volume) : _volume(volume), _all(Lanes::Map(volume).minCoeff() > 0) {}

    EIGEN_ALWAYS_INLINE void store(const Lanes& values, float* to) const {
        if (_all) {
            Lanes::Map(to) = values;
            return;
        }
        // Written out, since Eigen's select does not vectorise.
        Lanes merged = Lanes::Map(to);
        for (int lane = 0; lane < kLanes; ++lane) {
            const float value = values[lane];
            const float kept = merged[lane];
            merged[lane] = _volume[lane] > 0 ? value : kept;
        }
        Lanes::Map(to) = merged;
    }

private:
    const float* _volume;
    bool _all;
};

} // namespace

SlowGas::SlowGas(const GasGrid& gas)
    : lattice(gas.layout().cells), atmosphere(gas.atmosphere()), voxel(float(gas.layout().voxel)),
      advectedCount(gas.burns() ? kMostAdvected : 4), pool(lattice, advectedCount + 9), density(pool.take()),
      volume(pool.take()), aperture{pool.take(), pool.take(), pool.take()}, divergenceSource(pool.take()),
      flux{pool.take(), pool.take(), pool.take()}, _hadWalls(gas.layout().brickCount(), 1) {
    for (std::vector<std::uint8_t>& faces : linked)
        faces.resize(lattice.size() + kLanes);
    for (int field = 0; field < advectedCount; ++field)
        std::fill_n(advected[field] = pool.take(), lattice.size(), field < 3 ? float(gas.wind()[field]) : 0);
    for (int z = -3; z < lattice.cells.z() + 3; ++z)
        std::fill_n(density + lattice.at(0, -1, z), lattice.stride[2], atmosphere.at(z).density);
}

void SlowGas::readWalls(const GasGrid& gas, const WallBrick* walls, int brick) {
    gas.layout().forEachVoxel(brick, [&](const Vec3i& at, int cell) {
        const Lattice::Index i = lattice.at(at);
        const CutCell* cut = walls != nullptr ? walls->cut(cell) : nullptr;
        volume[i] = cut != nullptr ? cut->volume : walls != nullptr && walls->isSolid(cell) ? 0 : 1;
        for (int axis = 0; axis < 3; ++axis) {
            const CellAddress place = sweepPlace(axis, cell);
            const WallRow* row = walls != nullptr ? walls->row(axis, place.row()) : nullptr;
            const auto open = [&](int side) {
                return row != nullptr ? row->aperture[side][place.lane()] : 1;
            };
            const auto atSide = [&](int side) {
                return gas.boundaries()[2 * axis + side] == Boundary::Free ? open(side) : 0;
            };
            aperture[axis][i] = at[axis] == 0 ? atSide(0) : open(0);
            linked[axis][i] = at[axis] > 0 && open(0) > 0 ? 1 : 0;
            if (at[axis] == lattice.cells[axis] - 1)
                aperture[axis][i + lattice.stride[axis]] = atSide(1);
        }
    });
}

/// The gas of a voxel whose walls move keeps its mass, in the volume that they leave it.
bool SlowGas::addWallMotion(const WallBrick& walls, const Vec3i& first, float lambda) {
    bool moving = false;
    for (const CutCell& cut : walls.cuts()) {
        const Lattice::Index i = lattice.at(first + BrickLayout::offsetOf(cut.cell));
        float growth = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const CellAddress place = sweepPlace(axis, cut.cell);
            const WallRow& row = *walls.row(axis, place.row());
            const float low = row.speed[0][place.lane()];
            const float high = row.speed[1][place.lane()];
            growth += lambda * cut.section(axis) * (high - low);
            moving = moving || low != 0 || high != 0;
            if (cut.isClosed(2 * axis) && cut.isClosed(2 * axis + 1))
                advected[axis][i] = (low + high) / 2;
        }
        divergenceSource[i] = divergenceSource[i] * (cut.volume - growth) - growth;
        density[i] *= 1 - growth / cut.volume;
    }
    return moving;
}

bool SlowGas::read(const GasGrid& gas, const Walls& walls, float lambda) {
    const BrickLayout& layout = gas.layout();
    tbb::parallel_for(0, layout.brickCount(), [&](int brick) {
        const bool hasWalls = walls.brick(brick) != nullptr;
        if (std::exchange(_hadWalls[brick], hasWalls ? 1 : 0) != 0 || hasWalls)
            readWalls(gas, walls.brick(brick), brick);
    });
    forEachRow(
        *this, layout,
        [&](Lattice::Index i, int brick, int r, const Atmosphere::Level& still) __attribute__((flatten)) {
            const auto field = [&row = gas.brick(brick)->rows[r]](int which) {
                return Lanes::MapAligned(row.field[which]);
            };
            const Lanes perMass = field(kDensity).inverse();
            const GasLanes inGas(volume + i);
            Lanes kinetic = Lanes::Zero();
            inGas.store(field(kDensity), density + i);
            for (int axis = 0; axis < 3; ++axis) {
                const Lanes velocity = field(kMomentumX + axis) * perMass;
                kinetic += 0.5F * field(kMomentumX + axis) * velocity;
                inGas.store(velocity, advected[axis] + i);
            }
            Lanes::Map(advected[3] + i) = field(kProducts) * perMass;
            for (int f = 4; f < advectedCount; ++f)
                Lanes::Map(advected[f] + i) =
                    Lanes::MapAligned(gas.fire(brick)->rows[r].field[f - 4]) * perMass;
            // At constant pressure an ideal gas expands in proportion to the heat added, so this is exact for
            // any amount.
            const auto last = Lanes::Map(pressure + i);
            Lanes::Map(divergenceSource + i) =
                ((kGamma - 1) * (field(kEnergy) - still.energy - kinetic) - last) /
                (kGamma * (still.pressure + last));
        });
    std::atomic<bool> moving = false;
    tbb::parallel_for(0, layout.brickCount(), [&](int brick) {
        if (walls.brick(brick) != nullptr &&
            addWallMotion(*walls.brick(brick), layout.firstCell(brick), lambda))
            moving = true;
    });
    return moving;
}

void SlowGas::write(GasGrid& gas) const {
    forEachRow(
        *this, gas.layout(),
        [&](Lattice::Index i, int brick, int r, const Atmosphere::Level& still) __attribute__((flatten)) {
            GasRow& row = gas.brick(brick)->rows[r];
            const auto mass = Lanes::Map(density + i);
            const GasLanes inGas(volume + i);
            Lanes kinetic = Lanes::Zero();
            inGas.store(mass, row.field[kDensity]);
            for (int axis = 0; axis < 3; ++axis) {
                const Lanes momentum = mass * Lanes::Map(advected[axis] + i);
                kinetic += 0.5F * momentum * Lanes::Map(advected[axis] + i);
                inGas.store(momentum, row.field[kMomentumX + axis]);
            }
            inGas.store(still.energy + (Lanes::Map(pressure + i) * (1 / (kGamma - 1)) + kinetic),
                        row.field[kEnergy]);
            Lanes::MapAligned(row.field[kProducts]) = mass * Lanes::Map(advected[3] + i);
            for (int f = 4; f < advectedCount; ++f)
                Lanes::MapAligned(gas.fire(brick)->rows[r].field[f - 4]) = mass * Lanes::Map(advected[f] + i);
        });
}

} // namespace brisance
