// MUSCL-Hancock along a bundle of pencils. Highway includes this once for each target.
#if defined(BRISANCE_PENCILS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_PENCILS_INL
#undef BRISANCE_PENCILS_INL
#else
#define BRISANCE_PENCILS_INL
#endif

#include "core/flow/FlowScheme.h"
#include "core/flow/hllc/Riemann-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// A line of rows to be advanced, and what surrounds it.
struct PencilLine {
    const GasGrid* gas;
    GasRow* const* rows;
    const WallRow* const* walls; ///< An entry a row, and two null ones beyond each end.
    int count;
    int first; ///< The first row's place along the axis.
    int z;     ///< The rows' height, unless the axis is Z.
    float dtOverVoxel;
    bool isLastSweep;
};

/// Advances one vector's width of pencils. The four stages (primitives, face states, fluxes, update) each run
/// over a short chunk before the next starts, through rings that stay in the first-level cache. Their
/// iterations are independent, so the processor overlaps the long divisions and roots, and since the rings
/// keep the old values the rows can be updated in place, with no halo to copy or compute twice.
template <int Axis, bool Stratified, bool HasWalls>
class Pencils {
public:
    HWY_INLINE Pencils(const PencilLine& line, int lane)
        : _line(line), _lane(lane), _lambda(all(line.dtOverVoxel)) {}

    HWY_NOINLINE float advance() {
        const int count = _line.count;
        for (int begin = 0; begin < count; begin += kChunk) {
            const int end = std::min(begin + kChunk, count);
            readRows(begin == 0 ? 0 : begin + 2, std::min(end + 2, count));
            if (begin == 0)
                addGhosts(0);
            if (end + 2 > count)
                addGhosts(1);
            predictFaces(begin == 0 ? -1 : begin + 1, end + 1);
            solveFaces(begin == 0 ? 0 : begin + 1, end + 1);
            updateRows(begin, end);
        }
        return _signal.result();
    }

private:
    static constexpr int kChunk = 11; // With two rows before and up to three after, it just fills the ring.
    static constexpr int kRing = 16;
    static constexpr int kAlong = kMomentumX + Axis;
    static constexpr int kAcrossV = kMomentumX + (Axis + 1) % 3;
    static constexpr int kAcrossW = kMomentumX + (Axis + 2) % 3;

    static constexpr int ring(int i) { return i & (kRing - 1); }
    HWY_INLINE const Atmosphere::Level& still(int i) const {
        return _line.gas->atmosphere().at(Axis == 2 ? _line.first + i : _line.z);
    }
    HWY_INLINE const Atmosphere::Level& stillBelow(int i) const {
        return _line.gas->atmosphere().below(_line.first + i);
    }
    HWY_INLINE const WallRow* wallAt(int i) const { return HasWalls ? _line.walls[i] : nullptr; }
    HWY_INLINE Mask isClosed(const WallRow& wall, int side) const {
        return load(wall.aperture[side] + _lane) == zero();
    }
    /// g h: the weight of a voxel of unit density over its floor.
    HWY_INLINE V weight() const {
        return all(float(_line.gas->atmosphere().air().gravity * _line.gas->layout().voxel));
    }

    HWY_INLINE Amounts read(const GasRow& row) const {
        const auto field = [&](int which) HWY_ATTR { return load(row.field[which] + _lane); };
        return {field(kDensity), field(kAlong),  field(kAcrossV),
                field(kAcrossW), field(kEnergy), field(kProducts)};
    }

    HWY_INLINE void write(const Amounts& gas, GasRow& row) const {
        store(gas.mass, row.field[kDensity] + _lane);
        store(gas.along, row.field[kAlong] + _lane);
        store(gas.acrossV, row.field[kAcrossV] + _lane);
        store(gas.acrossW, row.field[kAcrossW] + _lane);
        store(gas.energy, row.field[kEnergy] + _lane);
        store(gas.products, row.field[kProducts] + _lane);
    }

    /// The same departure from still air, at another height.
    static HWY_INLINE Primitive lifted(Primitive s, const Atmosphere::Level& from,
                                       const Atmosphere::Level& to) {
        if constexpr (Stratified) {
            s.rho = hn::Max(all(0.5F) * s.rho, s.rho + all(to.density - from.density));
            s.p = hn::Max(all(0.5F) * s.p, s.p + all(to.pressure - from.pressure));
        }
        return s;
    }

    HWY_INLINE void readRows(int begin, int end) {
        for (int i = begin; i < end; ++i) {
            if (Axis == 2 && _lane == 0 && i + kChunk < _line.count)
                for (const auto& field : _line.rows[i + kChunk]->field)
                    hwy::Prefetch(field);
            _cells[ring(i)] = toPrimitive(read(*_line.rows[i]));
        }
    }

    /// The two rows beyond an end: pruned air, a mirror at a hard side, or the open air at a free one.
    HWY_NOINLINE void addGhosts(int high) {
        const BrickLayout& layout = _line.gas->layout();
        const int edge = high == 1 ? _line.count - 1 : 0;
        const int outward = high == 1 ? 1 : -1;
        const bool atSide = _line.first + edge == (high == 1 ? layout.cells[Axis] - 1 : 0);
        const bool hard = _line.gas->boundaries()[2 * Axis + high] == Boundary::Hard;
        for (int depth = 0; depth < 2; ++depth) {
            const int ghost = edge + outward * (depth + 1);
            const int source = atSide && hard ? std::clamp(edge - outward * depth, 0, _line.count - 1) : edge;
            const V rho = all(still(source).density);
            const V p = all(still(source).pressure);
            Primitive s = _cells[ring(source)];
            if (!atSide)
                s = {rho, zero(), zero(), zero(), p, zero()};
            else if (hard)
                s.u = hn::Neg(s.u);
            else
                s = beyondFreeSide(s, float(outward), rho, p, freeSideRelaxation(layout));
            _cells[ring(ghost)] = lifted(s, still(source), still(ghost));
        }
        _mirrors[high] = atSide && hard;
    }

    HWY_INLINE Primitive difference(int i) const {
        const Primitive& a = _cells[ring(i)];
        const Primitive& b = _cells[ring(i + 1)];
        Primitive d{b.rho - a.rho, b.u - a.u, b.v - a.v, b.w - a.w, b.p - a.p, b.y - a.y};
        if constexpr (Stratified) {
            d.rho = d.rho - all(still(i + 1).density - still(i).density);
            d.p = d.p - all(still(i + 1).pressure - still(i).pressure);
        }
        return d;
    }

    /// Across a closed face the neighbour is the voxel's own mirror image.
    HWY_INLINE Primitive mirroredWhereClosed(const Primitive& d, V u, const WallRow& wall, int side) const {
        const V jump = all(side == 1 ? 2.0F : -2.0F) * (load(wall.speed[side] + _lane) - u);
        return pick(isClosed(wall, side), {zero(), jump, zero(), zero(), zero(), zero()}, d);
    }

    /// The gas at both faces of each voxel, half a step on (van Leer's Hancock predictor).
    HWY_INLINE void predictFaces(int begin, int end) {
        const V lambda = _lambda;
        for (int i = begin; i < end; ++i) {
            const Primitive s = _cells[ring(i)];
            Primitive below = difference(i - 1);
            Primitive above = difference(i);
            if (const WallRow* wall = wallAt(i)) {
                below = mirroredWhereClosed(below, s.u, *wall, 0);
                above = mirroredWhereClosed(above, s.u, *wall, 1);
            }
            const Primitive d{halfSlope(below.rho, above.rho), halfSlope(below.u, above.u),
                              halfSlope(below.v, above.v),     halfSlope(below.w, above.w),
                              halfSlope(below.p, above.p),     halfSlope(below.y, above.y)};
            const V drift = lambda * s.u;
            const V strain = lambda * d.u;
            V push = d.p;
            Primitive mid{s.rho - drift * d.rho - strain * s.rho,
                          s.u - drift * d.u,
                          s.v - drift * d.v,
                          s.w - drift * d.w,
                          s.p - drift * d.p - all(kGamma) * strain * s.p,
                          s.y - drift * d.y};
            if constexpr (Stratified) {
                mid.rho = mid.rho - drift * all(stillBelow(i + 1).density - still(i).density);
                mid.p = mid.p - drift * all(stillBelow(i + 1).pressure - still(i).pressure);
                push = push + all(0.5F) * weight() * (s.rho - all(still(i).density));
            }
            mid.u = mid.u - lambda * push / s.rho;
            Primitive low{mid.rho - d.rho, mid.u - d.u, mid.v - d.v, mid.w - d.w, mid.p - d.p, mid.y - d.y};
            Primitive high{mid.rho + d.rho, mid.u + d.u, mid.v + d.v, mid.w + d.w, mid.p + d.p, mid.y + d.y};

            // Where the prediction runs the gas out, fall back to first order, which cannot.
            const V least = all(1e-3F);
            const Mask spent =
                hn::Or(hn::Min(low.rho, high.rho) < least * s.rho, hn::Min(low.p, high.p) < least * s.p);
            if (HWY_UNLIKELY(any(spent))) {
                low = pick(spent, s, low);
                high = pick(spent, s, high);
            }
            if constexpr (Stratified) {
                low = lifted(low, still(i), stillBelow(i));
                high = lifted(high, still(i), stillBelow(i + 1));
            }
            _faces[0][ring(i)] = low;
            _faces[1][ring(i)] = high;
            if (const WallRow* wall = wallAt(i))
                pressWalls(i, *wall);
        }
    }

    /// The pressure on the parts of a voxel's faces that are not open.
    HWY_INLINE void pressWalls(int i, const WallRow& wall) {
        const Mask trapped = hn::And(isClosed(wall, 0), isClosed(wall, 1));
        for (int side = 0; side < 2; ++side) {
            const Primitive& face = _faces[side][ring(i)];
            V pressure = face.p;
            if (any(isClosed(wall, side))) {
                const V approach = all(side == 1 ? 1.0F : -1.0F) * (face.u - load(wall.speed[side] + _lane));
                // Between two walls the full rebound would overshoot within one step.
                const V rebound = pick(trapped, all(0.3F) * stableShare(wall, signalAt(i)), all(1));
                pressure = pick(isClosed(wall, side),
                                face.p + rebound * (wallPressure(face, approach) - face.p), face.p);
            }
            _wallPressure[side][ring(i)] = pressure;
        }
    }

    HWY_INLINE V signalAt(int i) const { return hn::Abs(_cells[ring(i)].u) + soundSpeed(_cells[ring(i)]); }
    HWY_INLINE V swept(const WallRow& wall) const {
        return _lambda * (load(wall.speed[1] + _lane) - load(wall.speed[0] + _lane));
    }

    /// How much of a whole voxel's update a shortened one can take in this step.
    HWY_INLINE V stableShare(const WallRow& wall, V signal) const {
        const V length =
            load(wall.volume + _lane) / load(wall.section + _lane) + hn::Min(zero(), swept(wall));
        return hn::Min(all(1), all(0.85F) * length / (_lambda * signal));
    }

    /// The flux through face i, between rows i − 1 and i, less the still air's pressure there.
    HWY_INLINE void solveFaces(int begin, int end) {
        if (begin == 0 && _mirrors[0])
            mirrorFace(_faces[0][0], _faces[1][ring(-1)]);
        if (end > _line.count && _mirrors[1])
            mirrorFace(_faces[1][ring(_line.count - 1)], _faces[0][ring(_line.count)]);
        for (int i = begin; i < end; ++i) {
            Amounts flux = hllcFlux(_faces[1][ring(i - 1)], _faces[0][ring(i)]);
            if (wallAt(i - 1) != nullptr || wallAt(i) != nullptr)
                flux = stabilised(flux, i);
            if constexpr (Stratified)
                flux.along = flux.along - all(stillBelow(i).pressure);
            _fluxes[ring(i)] = flux;
        }
    }

    /// Gravity breaks the symmetry of the ghost rows' prediction, and a hard side must pass nothing.
    static HWY_INLINE void mirrorFace(const Primitive& inner, Primitive& outer) {
        outer = inner;
        outer.u = hn::Neg(inner.u);
    }

    /// Beside a voxel too short for the step, blends the flux toward the one that would leave that voxel
    /// unchanged (Klein, Bates and Nikiforakis 2009). Both neighbours use the blend, so nothing is lost.
    HWY_INLINE Amounts stabilised(const Amounts& flux, int face) const {
        Amounts result = flux;
        for (int side = 0; side < 2; ++side) {
            const int i = face - 1 + side;
            const WallRow* wall = wallAt(i);
            if (wall == nullptr)
                continue;
            const Mask backed = hn::AndNot(isClosed(*wall, 1 - side), isClosed(*wall, side));
            if (!any(backed))
                continue;
            const V blend = pick(
                backed, all(1) - stableShare(*wall, hn::Max(signalAt(face - 1), signalAt(face))), zero());
            const Primitive& s = _cells[ring(i)];
            const V speed = load(wall->speed[side] + _lane);
            const V pressure = _wallPressure[side][ring(i)];
            const V mass = s.rho * speed;
            const V level =
                Stratified ? all(stillBelow(face).pressure - stillBelow(i + side).pressure) : zero();
            result.mass = result.mass + blend * (mass - result.mass);
            result.along = result.along + blend * (mass * s.u + (pressure + level) - result.along);
            result.acrossV = result.acrossV + blend * (mass * s.v - result.acrossV);
            result.acrossW = result.acrossW + blend * (mass * s.w - result.acrossW);
            result.energy = result.energy + blend * ((totalEnergy(s) + pressure) * speed - result.energy);
            result.products = result.products + blend * (mass * s.y - result.products);
        }
        return result;
    }

    /// What leaves a cut voxel, for each voxel of gas it ends with. Its walls press, work, and sweep out
    /// volume.
    HWY_INLINE Amounts outflowBetweenWalls(int i, const Amounts& gas, const WallRow& wall) const {
        const Amounts& in = _fluxes[ring(i)];
        const Amounts& out = _fluxes[ring(i + 1)];
        const V section = load(wall.section + _lane);
        const V openLow = load(wall.aperture[0] + _lane);
        const V openHigh = load(wall.aperture[1] + _lane);
        const V speedLow = load(wall.speed[0] + _lane);
        const V speedHigh = load(wall.speed[1] + _lane);
        const V growth = section * (speedHigh - speedLow);
        const V perVolume = all(1) / (load(wall.volume + _lane) + _lambda * growth);
        V low = _wallPressure[0][ring(i)];
        V high = _wallPressure[1][ring(i)];
        const V work = section * (high * speedHigh - low * speedLow);
        if constexpr (Stratified) {
            low = low - all(stillBelow(i).pressure);
            high = high - all(stillBelow(i + 1).pressure);
        }
        const auto net = [&](V entering, V leaving, V held, V fromWalls) HWY_ATTR {
            return (openHigh * leaving - openLow * entering + growth * held + fromWalls) * perVolume;
        };
        return {net(in.mass, out.mass, gas.mass, zero()),
                net(in.along - low, out.along - high, gas.along, section * (high - low)),
                net(in.acrossV, out.acrossV, gas.acrossV, zero()),
                net(in.acrossW, out.acrossW, gas.acrossW, zero()),
                net(in.energy, out.energy, gas.energy, work),
                net(in.products, out.products, gas.products, zero())};
    }

    HWY_INLINE void updateRows(int begin, int end) {
        const V lambda = _lambda;
        FastestSignal signal = _signal;
        for (int i = begin; i < end; ++i) {
            GasRow& row = *_line.rows[i];
            const Amounts old = read(row);
            const Amounts& in = _fluxes[ring(i)];
            const Amounts& out = _fluxes[ring(i + 1)];
            const WallRow* wall = wallAt(i);
            const Amounts net =
                wall != nullptr
                    ? outflowBetweenWalls(i, old, *wall)
                    : Amounts{out.mass - in.mass,       out.along - in.along,   out.acrossV - in.acrossV,
                              out.acrossW - in.acrossW, out.energy - in.energy, out.products - in.products};
            Amounts gas{old.mass - lambda * net.mass,       old.along - lambda * net.along,
                        old.acrossV - lambda * net.acrossV, old.acrossW - lambda * net.acrossW,
                        old.energy - lambda * net.energy,   old.products - lambda * net.products};
            if constexpr (Stratified) {
                const V fall = lambda * weight();
                const V rising = wall != nullptr ? hn::IfThenZeroElse(isClosed(*wall, 0), in.mass) +
                                                       hn::IfThenZeroElse(isClosed(*wall, 1), out.mass)
                                                 : in.mass + out.mass;
                gas.along = gas.along - fall * (all(0.5F) * (old.mass + gas.mass) - all(still(i).density));
                gas.energy = gas.energy - fall * all(0.5F) * rising;
            }
            if (const Mask drained = gas.mass < all(kLeastLeft) * old.mass; HWY_UNLIKELY(any(drained)))
                gas = keepRemnant(drained, old, gas);
            if (_line.isLastSweep)
                finish(gas, signal);
            write(gas, row);
        }
        _signal = signal;
    }

    /// A voxel that one sweep would empty keeps a little of its gas as it was. This happens only at the edge
    /// of a vacuum, where what is left would have no meaningful speed.
    static constexpr float kLeastLeft = 0.02F;
    static HWY_INLINE Amounts keepRemnant(Mask drained, const Amounts& old, const Amounts& gas) {
        const V share = hn::Min(all(1), hn::Max(all(kLeastLeft), all(1e-12F) / old.mass));
        const auto keep = [&](V before, V after) HWY_ATTR { return pick(drained, share * before, after); };
        return {keep(old.mass, gas.mass),       keep(old.along, gas.along),
                keep(old.acrossV, gas.acrossV), keep(old.acrossW, gas.acrossW),
                keep(old.energy, gas.energy),   keep(old.products, gas.products)};
    }

    static HWY_INLINE void finish(Amounts& gas, FastestSignal& signal) {
        const V perMass = all(1) / gas.mass;
        const V kinetic = all(0.5F) * perMass *
                          (gas.along * gas.along + gas.acrossV * gas.acrossV + gas.acrossW * gas.acrossW);
        const V heat = flooredHeat(gas.energy, kinetic, gas.mass);
        gas.energy = hn::Max(flooredHeat(zero(), kinetic, gas.mass) + kinetic, gas.energy);
        const V momentum = hn::Max(hn::Abs(gas.along), hn::Max(hn::Abs(gas.acrossV), hn::Abs(gas.acrossW)));
        signal.add(momentum * perMass + hn::Sqrt(all(kGamma * (kGamma - 1)) * heat * perMass));
    }

    const PencilLine _line;
    const int _lane;
    const V _lambda; ///< Δt / h
    FastestSignal _signal;
    Primitive _cells[kRing];
    Primitive _faces[2][kRing];
    Amounts _fluxes[kRing];
    V _wallPressure[2][kRing];
    bool _mirrors[2] = {false, false};
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
