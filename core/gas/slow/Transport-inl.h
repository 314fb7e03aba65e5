// Internal: see app/api.
// Moves slow gas by its fluxes. Highway includes this once for each target.
#if defined(BRISANCE_TRANSPORT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_TRANSPORT_INL
#undef BRISANCE_TRANSPORT_INL
#else
#define BRISANCE_TRANSPORT_INL
#endif

#include "core/gas/Upwind-inl.h"
#include "core/gas/slow/SlowLanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// One axis's sweep of flux-form advection over a bundle of lines, in place. Each voxel's gas first expands
/// by the three sweeps' net outflow, and each sweep then moves volume as it moves mass. So every amount is
/// conserved, and a uniform field stays uniform (Easter 1993).
template <int Axis>
class SlowSweep {
public:
    SlowSweep(const SlowGas& gas, Index width, float share)
        : _gas(gas), _count(gas.advectedCount), _step(gas.lattice.stride[Axis]), _width(width), _share(share),
          _fluxes(kRing * (_width + kWidth) * kSlots) {}

    /// Lines of the sweep's width, each a step along the axis from the last.
    HWY_NOINLINE void advance(Index first, int lines) {
        const SlowView gas = _gas;
        for (int line = 0; line < (Axis == 0 ? lines : lines + 2); ++line) {
            if constexpr (Axis == 0) {
                findFluxes(gas, first + line * gas.stride[1], 0);
                update(gas, first + line * gas.stride[1], 0, 0);
                continue;
            }
            // A line is changed only when no face still needs it as it was.
            if (line <= lines)
                findFluxes(gas, first + line * _step, line % kRing);
            if (line >= 2)
                update(gas, first + (line - 2) * _step, (line - 2) % kRing, (line - 1) % kRing);
        }
    }

private:
    static constexpr int kRing = 3;
    static constexpr int kMass = SlowGas::kMostAdvected;
    static constexpr int kSlots = kMass + 1;
    static constexpr int kSmokeRowsAhead = 4;

    /// Into the second-level cache.
    static HWY_INLINE void prefetch(const float* place) { __builtin_prefetch(place, 0, 2); }
    /// What the next line will be the first to read. Along Z it is too far away for the processor to guess.
    static HWY_INLINE void prefetchNextLine(const SlowView& gas, Index i, Index step) {
        for (const float* ahead :
             {gas.density + 2 * step, gas.advected[0] + 2 * step, gas.advected[1] + 2 * step,
              gas.advected[2] + 2 * step, gas.flux[Axis] + step, gas.sweptVolume + step, gas.volume - step})
            prefetch(ahead + i);
    }

    HWY_INLINE float* slot(int ring, int field) {
        return &_fluxes[(ring * kSlots + field) * (_width + kWidth)];
    }

    HWY_INLINE void findFluxes(const SlowView& gas, Index first, int ring) {
        const Index step = _step;
        const Index span = _width + kWidth;
        float* const fluxes = slot(ring, 0);
        for (Index x = 0, count = _count, width = _width; x < width; x += kWidth) {
            const Index i = first + x;
            if (Axis == 2 && x % kLanes == 0)
                prefetchNextLine(gas, i, step);
            const V flux = all(_share) * load(gas.flux[Axis] + i);
            const Mask forward = flux > zero();
            const Mask linked[3] = {gas.isLinked(Axis, i - step), gas.isLinked(Axis, i),
                                    gas.isLinked(Axis, i + step)};
            const auto faceValue = [&](const float* field, const Upwind& upwind, bool bounded) HWY_ATTR {
                const V low = load(field + i - step);
                const V high = load(field + i);
                const V before = hn::IfThenElseZero(linked[0], low - load(field + i - 2 * step));
                const V across = hn::IfThenElseZero(linked[1], high - low);
                const V after = hn::IfThenElseZero(linked[2], load(field + i + step) - high);
                return bounded ? upwind.limitedFaceValue(low, high, before, across, after)
                               : upwind.faceValue(low, high, before, across, after);
            };
            const auto upstream = [&](const float* field) HWY_ATTR {
                return pick(forward, load(field + i - step), load(field + i));
            };
            const V volume = hn::Max(upstream(gas.sweptVolume), all(1e-6F));
            const V mass =
                flux * faceValue(gas.density, Upwind(forward, hn::Min(all(1), hn::Abs(flux) / volume)), true);
            const Upwind byMass(forward, hn::Min(all(1), hn::Abs(mass) / (volume * upstream(gas.density))));
            store(mass, fluxes + kMass * span + x);
            // Velocity is not bounded: that would flatten the peak of every eddy.
#pragma GCC unroll 3
            for (int field = 0; field < 3; ++field)
                store(mass * faceValue(gas.advected[field], byMass, false), fluxes + field * span + x);
            if (!gas.isSmoky(i) && !gas.isSmoky(i - step))
                continue;
            for (int field = 3; field < count; ++field) {
                // Smoke is read in patches, which the processor does not fetch ahead.
                prefetch(gas.advected[field] + i + (Axis == 2 ? 2 * step : kSmokeRowsAhead * gas.stride[1]));
                store(mass * faceValue(gas.advected[field], byMass, true), fluxes + field * span + x);
            }
        }
    }

    HWY_INLINE void update(const SlowView& gas, Index first, int lowRing, int highRing) {
        const Index span = _width + kWidth;
        const float* const low = slot(lowRing, 0);
        const float* const high = slot(highRing, 0) + (Axis == 0 ? 1 : 0);
        for (Index x = 0, count = _count, width = _width; x < width; x += kWidth) {
            const Index i = first + x;
            const auto gained = [&](int field) HWY_ATTR {
                return load(low + field * span + x) - load(high + field * span + x);
            };
            const V density = load(gas.density + i);
            const V volumeLost = all(_share) * gas.outflow(Axis, i);
            const V volume = load(gas.sweptVolume + i) - volumeLost;
            const V change = (gained(kMass) + density * volumeLost) / volume;
            const Mask holdsGas = gas.holdsGas(i);
            const V perMass = hn::IfThenElseZero(holdsGas, all(1) / ((density + change) * volume));
            store(pick(holdsGas, density + change, density), gas.density + i);
            store(pick(holdsGas, volume, all(1)), gas.sweptVolume + i);
            const auto carried = [&](int field) HWY_ATTR {
                const V old = load(gas.advected[field] + i);
                return old + (gained(field) - old * gained(kMass)) * perMass;
            };
#pragma GCC unroll 3
            for (int field = 0; field < 3; ++field)
                store(carried(field), gas.advected[field] + i);
            for (int field = 3; gas.isSmoky(i) && field < count; ++field)
                store(withoutTraces(carried(field)), gas.advected[field] + i);
        }
    }

    SlowView _gas;
    int _count;
    Index _step;
    Index _width;
    float _share;
    std::vector<float> _fluxes;
};

inline Courant courantOnTarget(const SlowGas& gas, const std::array<int, 3>& order) {
    // For each plane: the most, the sum of the squares, and of the cubes.
    Eigen::Array3Xf planes(3, gas.lattice.cells.z());
    gas.lattice.forEachPlane([&](int z, Index first, Index end) HWY_ATTR {
        const SlowView g(gas);
        FastestSignal signal;
        V squares = zero();
        V cubes = zero();
        for (Index i = first; i < end; i += kWidth) {
            // No sweep may take out more than the voxel then holds, which is its final volume plus the later
            // sweeps' net outflow.
            V laterOutflow = zero();
            V needed = zero();
#pragma GCC unroll 3
            for (int k = 2; k >= 0; --k) {
                const V low = load(g.flux[order[k]] + i);
                const V high = load(g.flux[order[k]] + i + g.stride[order[k]]);
                const V entering = hn::Max(zero(), low) + hn::Max(zero(), hn::Neg(high));
                needed =
                    hn::Max(hn::Max(needed, hn::Max(entering - laterOutflow, hn::Max(hn::Neg(low), high))),
                            low - high - laterOutflow);
                laterOutflow = laterOutflow + high - low;
            }
            const V share =
                hn::IfThenElseZero(g.holdsGas(i), (needed + zero() * laterOutflow) / load(g.volume + i));
            signal.add(share);
            squares = squares + share * share;
            cubes = cubes + share * share * share;
        }
        planes(0, z) = signal.result();
        planes(1, z) = hn::GetLane(hn::SumOfLanes(Tag(), squares));
        planes(2, z) = hn::GetLane(hn::SumOfLanes(Tag(), cubes));
    });
    return {planes.row(0).maxCoeff(), planes.row(2).sum() / (planes.row(1).sum() + 1e-30F)};
}

inline void transportOnTarget(const SlowGas& gas, const std::array<int, 3>& order, float share) {
    const Lattice& lattice = gas.lattice;
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
        const V growth = all(share) * (g.outflow(0, i) + g.outflow(1, i) + g.outflow(2, i));
        const V volume = load(g.volume + i) + growth;
        store(pick(g.holdsGas(i), volume, all(1)), g.sweptVolume + i);
        g.addInGas(hn::Neg(load(g.density + i) * growth / volume), g.density, i);
    });
    const auto sweepPlanes = [&] {
        lattice.forEachPlane([&](int, Index first, Index) {
            for (const int axis : order) {
                if (axis == 0)
                    SlowSweep<0>(gas, lattice.stride[1], share).advance(first, lattice.cells.y());
                if (axis == 1)
                    SlowSweep<1>(gas, lattice.stride[1], share).advance(first, lattice.cells.y());
            }
        });
    };
    if (order[0] == 0)
        sweepPlanes();
    // As many rows at once as keep a sweep's lines and fluxes in the second-level cache.
    constexpr int bundle = 6;
    tbb::parallel_for(0, lattice.cells.y(), bundle, [&](int y) {
        const FlushDenormals flush;
        SlowSweep<2>(gas, std::min(bundle, lattice.cells.y() - y) * lattice.stride[1], share)
            .advance(lattice.at(0, y, 0), lattice.cells.z());
    });
    if (order[0] != 0)
        sweepPlanes();
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
