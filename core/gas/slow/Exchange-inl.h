// Internal: see app/api.
// Copies the gas between the bricks and slow flow's lattice. Highway includes this once for each target.
#if defined(BRISANCE_EXCHANGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_EXCHANGE_INL
#undef BRISANCE_EXCHANGE_INL
#else
#define BRISANCE_EXCHANGE_INL
#endif

#include "core/gas/slow/SlowLanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Calls visit(view, place in the lattice, row, its fire or null, lane, still air) for each vector of voxels.
template <class Grid, class Visit>
void forEachVectorInBricks(const SlowGas& slow, Grid& gas, const Visit& visit) {
    const Vec3i cells = slow.lattice.cells;
    slow.lattice.forEachPlane([&](int z, Index, Index) HWY_ATTR {
        const SlowView view(slow);
        const Atmosphere::Level still = slow.atmosphere.at(z);
        const auto startOfRow = [&](int y) {
            return gas.layout().address(slow.window.min() + Vec3i(0, y, z));
        };
        // In the lattice's order, which the processor fetches ahead by itself. It cannot follow the bricks'.
        for (int y = 0; y < cells.y(); ++y) {
            const CellAddress first = startOfRow(y);
            const CellAddress next = startOfRow(std::min(y + 1, cells.y() - 1));
            for (int b = 0; b * kLanes < cells.x(); ++b) {
                auto* const fire = gas.fire(first.brick + b);
                for (const auto& field : gas.brick(next.brick + b)->rows[next.row()].field)
                    __builtin_prefetch(field);
                // Writing passes over the fire of clear air.
                if (fire != nullptr && std::is_const_v<Grid>)
                    for (const auto& field : gas.fire(next.brick + b)->rows[next.row()].field)
                        __builtin_prefetch(field);
                for (int lane = 0; lane < kLanes; lane += kWidth)
                    visit(view, slow.lattice.at(b * kLanes + lane, y, z),
                          gas.brick(first.brick + b)->rows[first.row()],
                          fire != nullptr ? &fire->rows[first.row()] : nullptr, lane, still);
            }
        }
    });
}

/// The products and the fire's fields, as shares of the mass. Returns the lanes that hold any.
HWY_INLINE unsigned readSmoke(const SlowView& g, Index i, const GasRow& row, const FireRow* fire, int lane,
                              V perMass) {
    const V products = load(row.field[kProducts] + lane);
    V total = hn::Abs(products);
    for (int f = 0; fire != nullptr && f < kFireFieldCount; ++f)
        total = total + hn::Abs(load(fire->field[f] + lane));
    const unsigned lanes = bitsOf(total != zero());
    // Where the last step left none, the lattice holds zeros already.
    if (lanes != 0 || g.isSmoky(i)) {
        store(products * perMass, g.advected[3] + i);
        for (int f = 0; fire != nullptr && f < kFireFieldCount; ++f)
            store(load(fire->field[f] + lane) * perMass, g.advected[4 + f] + i);
    }
    return lanes;
}

inline void readOnTarget(SlowGas& slow, const GasGrid& gas) {
    SmokeMask found(slow.lattice);
    const auto read = [&found](const SlowView& g, Index i, const GasRow& row, const FireRow* fire, int lane,
                               const Atmosphere::Level& still) HWY_ATTR {
        const auto field = [&](int which) HWY_ATTR { return load(row.field[which] + lane); };
        const V perMass = all(1) / field(kDensity);
        V kinetic = zero();
        g.storeInGas(field(kDensity), i, g.density + i);
        for (int axis = 0; axis < 3; ++axis) {
            const V velocity = field(kMomentumX + axis) * perMass;
            kinetic = kinetic + all(0.5F) * field(kMomentumX + axis) * velocity;
            g.storeInGas(velocity, i, g.advected[axis] + i);
        }
        found.rowAt(i) |= std::uint16_t(readSmoke(g, i, row, fire, lane, perMass) << lane);
        // At constant pressure an ideal gas expands in proportion to the heat added, so this is exact for any
        // amount.
        const V last = load(g.pressure + i);
        store((all(kGamma - 1) * (field(kEnergy) - all(still.energy) - kinetic) - last) /
                  (all(kGamma) * (all(still.pressure) + last)),
              g.divergenceSource + i);
    };
    forEachVectorInBricks(slow, gas, read);
    slow.smoky = std::move(found);
}

inline void writeOnTarget(const SlowGas& slow, GasGrid& gas) {
    forEachVectorInBricks(
        slow, gas,
        [](const SlowView& g, Index i, GasRow& row, FireRow* fire, int lane, const Atmosphere::Level& still)
            HWY_ATTR {
                const V mass = load(g.density + i);
                V kinetic = zero();
                g.storeInGas(mass, i, row.field[kDensity] + lane);
                for (int axis = 0; axis < 3; ++axis) {
                    const V momentum = mass * load(g.advected[axis] + i);
                    kinetic = kinetic + all(0.5F) * momentum * load(g.advected[axis] + i);
                    g.storeInGas(momentum, i, row.field[kMomentumX + axis] + lane);
                }
                g.storeInGas(all(still.energy) + (load(g.pressure + i) * all(1 / (kGamma - 1)) + kinetic), i,
                             row.field[kEnergy] + lane);
                if (!g.isSmoky(i))
                    return;
                store(mass * load(g.advected[3] + i), row.field[kProducts] + lane);
                for (int f = 0; fire != nullptr && f < kFireFieldCount; ++f)
                    store(mass * load(g.advected[4 + f] + i), fire->field[f] + lane);
            });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
