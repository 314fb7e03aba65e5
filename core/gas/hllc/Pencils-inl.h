// Internal: see app/api.
// MUSCL-Hancock along a bundle of pencils. Highway includes this once for each target.
#if defined(BRISANCE_PENCILS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_PENCILS_INL
#undef BRISANCE_PENCILS_INL
#else
#define BRISANCE_PENCILS_INL
#endif

#include "core/gas/FlowScheme.h"
#include "core/gas/hllc/Riemann-inl.h"
#include "core/gas/hllc/Sweep.h"
#include "core/support/Released.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// A line of rows to be advanced, and what surrounds it.
struct PencilLine {
    const GasGrid* gas;
    GasRow* const* rows;
    const GasRow* const* ahead; ///< Rows to prefetch into the second-level cache meanwhile.
    int aheadCount;
    const WallRow* const* walls; ///< An entry a row, and two null ones beyond each end.
    int count;
    int first; ///< The first row's place along the axis.
    int z;     ///< The rows' height, unless the axis is Z.
    float dtOverVoxel;
    bool isLastSweep;
    int mostSubsteps = 1; ///< See FlowStep.
    union {
        const float* boundaryVelocity[2]; ///< At the low and the high side of the domain.
        BRISANCE_RELEASED const float* yielding[2];
    };
    union {
        MassFluxRow* massFluxes; ///< Null, or an entry a row to fill.
        BRISANCE_RELEASED MassFluxRow* passages;
    };
};

/// Advances one vector's width of pencils. The stages (primitives, face states, waves, fluxes, update) work a
/// few rows apart, through small rings. None waits for another's result of the same round, so the processor
/// overlaps their loads, divisions and roots. Since the rings keep the old values the rows are updated in
/// place, with no halo to copy or compute twice.
template <int Axis, bool Stratified, bool HasWalls>
class Pencils {
public:
    HWY_INLINE Pencils(const PencilLine& line, int lane)
        : _line(line), _lane(lane), _lambda(all(line.dtOverVoxel)),
          _perSquaredSubsteps(all(1 / float(square(line.mostSubsteps)))) {}

    HWY_NOINLINE float advance() {
        const int count = _line.count;
        FastestSignal signal;
        readRow(0);
        readRow(std::min(1, count - 1));
        addGhosts(0);
        if (count <= 2)
            addGhosts(1);
        for (int lead = 1; lead < count + 6; ++lead) {
            if (lead > 1 && lead < count)
                readRow(lead);
            else if (lead == count && count > 2)
                addGhosts(1);
            if (lead <= count + 2)
                predictFaces(lead - 2);
            if (lead >= 3 && lead <= count + 3)
                findWaves(lead - 3);
            if (lead >= 4 && lead <= count + 4)
                solveFace(lead - 4);
            if (lead >= 6)
                updateRow(lead - 6, signal);
        }
        return signal.result();
    }

private:
    static constexpr int kRing = 8;
    /// A predicted face value below this share of the voxel's own is too near a vacuum to trust.
    static constexpr float kLeastFaceShare = 1e-3F;
    /// Between two walls the full reflected pressure would overshoot within one step, so only this share
    /// acts.
    static constexpr float kTrappedRebound = 0.3F;
    /// A short voxel is held to the Courant number of a whole one.
    static constexpr float kCutCellCourant = 0.85F;
    static constexpr int kFluxSides = HasWalls ? 2 : 1;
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
    /// Of the still air's pressure, from one face to another.
    HWY_INLINE V ambientDifference(int from, int to) const {
        return Stratified ? all(stillBelow(to).pressure - stillBelow(from).pressure) : zero();
    }
    HWY_INLINE const WallRow* wallAt(int i) const { return HasWalls ? _line.walls[i] : nullptr; }
    HWY_INLINE Mask isClosed(const WallRow& wall, int side) const {
        return load(wall.aperture[side] + _lane) == zero();
    }
    HWY_INLINE V wind(int turn) const { return all(float(_line.gas->wind()[(Axis + turn) % 3])); }
    /// g h: the weight of a voxel of unit density over its floor.
    HWY_INLINE V weight() const {
        return all(float(_line.gas->atmosphere().air().gravity * _line.gas->layout().voxel));
    }

    HWY_INLINE Conservative read(const GasRow& row) const {
        const auto field = [&](int which) HWY_ATTR { return load(row.field[which] + _lane); };
        return {field(kDensity), field(kAlong),  field(kAcrossV),
                field(kAcrossW), field(kEnergy), field(kProducts)};
    }

    HWY_INLINE void write(const Conservative& gas, GasRow& row) const {
        store(gas.mass, row.field[kDensity] + _lane);
        store(gas.along, row.field[kAlong] + _lane);
        store(gas.acrossV, row.field[kAcrossV] + _lane);
        store(gas.acrossW, row.field[kAcrossW] + _lane);
        store(gas.energy, row.field[kEnergy] + _lane);
        store(gas.products, row.field[kProducts] + _lane);
    }

    /// The same departure from still air, at another height.
    static HWY_INLINE Primitive shiftedToLevel(Primitive s, const Atmosphere::Level& from,
                                               const Atmosphere::Level& to) {
        if constexpr (Stratified) {
            s.rho = hn::Max(all(0.5F) * s.rho, s.rho + all(to.density - from.density));
            s.p = hn::Max(all(0.5F) * s.p, s.p + all(to.pressure - from.pressure));
        }
        return s;
    }

    HWY_INLINE void readRow(int i) {
        if (_lane == 0 && i < _line.aheadCount)
            for (const auto& field : _line.ahead[i]->field)
                __builtin_prefetch(field, 0, 2);
        _cells[ring(i)] = toPrimitive(read(*_line.rows[i]));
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
            const V boundaryVelocity = all(float(outward)) * load(_line.boundaryVelocity[high] + _lane);
            if (atSide && hard)
                s.u = hn::Neg(s.u);
            else
                s = {rho, atSide ? boundaryVelocity + wind(0) : zero(), wind(1), wind(2), p, zero()};
            _cells[ring(ghost)] = shiftedToLevel(s, still(source), still(ghost));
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
    HWY_INLINE void predictFaces(int i) {
        const V lambda = _lambda;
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
        mid.u = mid.u - lambda / s.rho * push;
        Primitive low{mid.rho - d.rho, mid.u - d.u, mid.v - d.v, mid.w - d.w, mid.p - d.p, mid.y - d.y};
        Primitive high{mid.rho + d.rho, mid.u + d.u, mid.v + d.v, mid.w + d.w, mid.p + d.p, mid.y + d.y};

        // Where the prediction nears a vacuum, fall back to first order, which stays positive.
        const V least = all(kLeastFaceShare);
        const Mask nearVacuum =
            hn::Or(hn::Min(low.rho, high.rho) < least * s.rho, hn::Min(low.p, high.p) < least * s.p);
        if (HWY_UNLIKELY(any(nearVacuum))) {
            low = pick(nearVacuum, s, low);
            high = pick(nearVacuum, s, high);
        }
        if constexpr (Stratified) {
            low = shiftedToLevel(low, still(i), stillBelow(i));
            high = shiftedToLevel(high, still(i), stillBelow(i + 1));
        }
        _faces[0][ring(i)] = low;
        _faces[1][ring(i)] = high;
        if (const WallRow* wall = wallAt(i))
            findWallPressures(i, *wall);
    }

    /// The pressure on the parts of a voxel's faces that are not open. The ledge where a face narrows
    /// reflects as a wall does: with the voxel's own pressure there, sound among walls grows without end.
    HWY_INLINE void findWallPressures(int i, const WallRow& wall) {
        const Mask trapped = hn::And(isClosed(wall, 0), isClosed(wall, 1));
        const V rebound = any(trapped)
                              ? pick(trapped, all(kTrappedRebound) * stableShare(wall, signalAt(i)), all(1))
                              : all(1);
        for (int side = 0; side < 2; ++side) {
            const Primitive& face = _faces[side][ring(i)];
            V pressure = face.p;
            if (any(load(wall.aperture[side] + _lane) < load(wall.section + _lane))) {
                const V approach = all(side == 1 ? 1.0F : -1.0F) * (face.u - load(wall.speed[side] + _lane));
                pressure = pressure + rebound * (wallPressure(face, approach) - face.p);
            }
            _wallPressure[side][ring(i)] = pressure;
        }
        // A short voxel's ledge is stabilised as its open face is: see stabilisedFlux.
        for (int side = 0; side < 2; ++side) {
            const Mask ledge = load(wall.aperture[side] + _lane) < load(wall.section + _lane);
            const Mask stabilised =
                hn::And(ledge, hn::AndNot(isClosed(wall, side), isClosed(wall, 1 - side)));
            if (!any(stabilised))
                continue;
            V& pressure = _wallPressure[side][ring(i)];
            const V opposite = _wallPressure[1 - side][ring(i)] + ambientDifference(i + 1 - side, i + side);
            pressure =
                pick(stabilised, pressure + (all(1) - stableShare(wall, signalAt(i))) * (opposite - pressure),
                     pressure);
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
        return hn::Min(all(1), all(kCutCellCourant) * length / (_lambda * signal));
    }

    /// At face i, between rows i − 1 and i.
    HWY_INLINE void findWaves(int i) {
        if (i == 0 && _mirrors[0])
            mirrorFace(_faces[0][0], _faces[1][ring(-1)]);
        if (i == _line.count && _mirrors[1])
            mirrorFace(_faces[1][ring(i - 1)], _faces[0][ring(i)]);
        _waves[ring(i)] = hllcWaves(_faces[1][ring(i - 1)], _faces[0][ring(i)]);
    }

    /// The flux through face i, less the still air's pressure there.
    HWY_INLINE void solveFace(int i) {
        const Conservative flux = hllcFlux(_faces[1][ring(i - 1)], _faces[0][ring(i)], _waves[ring(i)]);
        const bool stabilised = wallAt(i - 1) != nullptr || wallAt(i) != nullptr;
        for (int side = 0; side < kFluxSides; ++side) {
            Conservative& seen = _fluxes[side][ring(i)] = stabilised ? stabilisedFlux(flux, i, side) : flux;
            if constexpr (Stratified)
                seen.along = seen.along - all(stillBelow(i).pressure);
        }
    }

    /// Gravity breaks the symmetry of the ghost rows' prediction, and a hard side must pass nothing.
    static HWY_INLINE void mirrorFace(const Primitive& inner, Primitive& outer) {
        outer = inner;
        outer.u = hn::Neg(inner.u);
    }

    /// Cut-cell flux stabilisation: the flux as the voxel on one side of the face gets it. Beside a voxel too
    /// short for the step, only a share of the face stays open, and the rest moves with that voxel's wall.
    /// The short voxel then changes no faster than a whole one (as in Klein, Bates and Nikiforakis 2009), and
    /// its neighbour meets that much of a wall. Both sides get the same mass.
    HWY_INLINE Conservative stabilisedFlux(const Conservative& flux, int face, int side) const {
        V open = all(1);
        V speed = zero();
        Mask backed[2] = {hn::FirstN(Tag(), 0), hn::FirstN(Tag(), 0)};
        for (int k = 0; k < 2; ++k) {
            const WallRow* wall = wallAt(face - 1 + k);
            if (wall != nullptr)
                backed[k] = hn::AndNot(isClosed(*wall, 1 - k), isClosed(*wall, k));
            if (wall == nullptr || !any(backed[k]))
                continue;
            const V share =
                pick(backed[k], stableShare(*wall, hn::Max(signalAt(face - 1), signalAt(face))), all(1));
            speed = pick(share < open, load(wall->speed[k] + _lane), speed);
            open = hn::Min(open, share);
        }
        if (!any(open < all(1)))
            return flux;
        if ((face == 0 && _mirrors[0]) || (face == _line.count && _mirrors[1]))
            speed = zero();

        const int i = face - 1 + side;
        const Primitive& own = _faces[1 - side][ring(i)];
        V pressure = wallPressure(own, all(side == 0 ? 1.0F : -1.0F) * (own.u - speed));
        if (any(backed[side]))
            pressure = pick(backed[side], _wallPressure[side][ring(i)] + ambientDifference(i + side, face),
                            pressure);
        const Primitive s = pick(speed > zero(), _cells[ring(face - 1)], _cells[ring(face)]);
        const V mass = s.rho * speed;
        const auto stabilised = [&](V through, V withWall)
                                    HWY_ATTR { return through + (all(1) - open) * (withWall - through); };
        return {stabilised(flux.mass, mass),
                stabilised(flux.along, mass * s.u + pressure),
                stabilised(flux.acrossV, mass * s.v),
                stabilised(flux.acrossW, mass * s.w),
                stabilised(flux.energy, (totalEnergy(s) + pressure) * speed),
                stabilised(flux.products, mass * s.y)};
    }

    /// What leaves a cut voxel, for each voxel of gas it ends with. Its walls press, work, and sweep out
    /// volume.
    HWY_INLINE Conservative outflowBetweenWalls(int i, const Conservative& gas, const WallRow& wall) const {
        const Conservative& in = _fluxes[kFluxSides - 1][ring(i)];
        const Conservative& out = _fluxes[0][ring(i + 1)];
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

    HWY_INLINE void updateRow(int i, FastestSignal& signal) {
        const V lambda = _lambda;
        GasRow& row = *_line.rows[i];
        const Conservative old = read(row);
        const Conservative& in = _fluxes[kFluxSides - 1][ring(i)];
        const Conservative& out = _fluxes[0][ring(i + 1)];
        if (_line.massFluxes != nullptr) {
            store(old.mass, _line.massFluxes[i].density + _lane);
            store(in.mass, _line.massFluxes[i].flux + _lane);
            store(out.mass, _line.massFluxes[i + 1].flux + _lane);
        }
        const WallRow* wall = wallAt(i);
        const Conservative net =
            wall != nullptr
                ? outflowBetweenWalls(i, old, *wall)
                : Conservative{out.mass - in.mass,       out.along - in.along,   out.acrossV - in.acrossV,
                               out.acrossW - in.acrossW, out.energy - in.energy, out.products - in.products};
        Conservative gas{old.mass - lambda * net.mass,       old.along - lambda * net.along,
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
        if (const Mask emptied = gas.mass < all(kLeastDensityShare) * old.mass; HWY_UNLIKELY(any(emptied)))
            gas = applyDensityFloor(emptied, old, gas);
        if (_line.isLastSweep)
            finish(i, gas, signal);
        write(gas, row);
    }

    /// A voxel that one sweep would empty keeps a little of its gas as it was. This happens only at the edge
    /// of a vacuum, where what is left would have no meaningful speed.
    static constexpr float kLeastDensityShare = 0.02F;
    static HWY_INLINE Conservative applyDensityFloor(Mask emptied, const Conservative& old,
                                                     const Conservative& gas) {
        const V share = hn::Min(all(1), hn::Max(all(kLeastDensityShare), all(1e-12F) / old.mass));
        const auto keep = [&](V before, V after) HWY_ATTR { return pick(emptied, share * before, after); };
        return {keep(old.mass, gas.mass),       keep(old.along, gas.along),
                keep(old.acrossV, gas.acrossV), keep(old.acrossW, gas.acrossW),
                keep(old.energy, gas.energy),   keep(old.products, gas.products)};
    }

    /// The signal takes no gas for lighter than still air, as far as substeps can make up for that.
    HWY_INLINE void finish(int i, Conservative& gas, FastestSignal& signal) const {
        const V perMass = all(1) / gas.mass;
        const V kinetic = all(0.5F) * perMass *
                          (gas.along * gas.along + gas.acrossV * gas.acrossV + gas.acrossW * gas.acrossW);
        const V heat = flooredInternalEnergy(gas.energy, kinetic, gas.mass);
        gas.energy = hn::Max(flooredInternalEnergy(zero(), kinetic, gas.mass) + kinetic, gas.energy);
        const V momentum = hn::Max(hn::Abs(gas.along), hn::Max(hn::Abs(gas.acrossV), hn::Abs(gas.acrossW)));
        const V perSoundMass =
            hn::Min(perMass, hn::Max(all(1 / still(i).density), _perSquaredSubsteps * perMass));
        signal.add(momentum * perMass + hn::Sqrt(all(kGamma * (kGamma - 1)) * heat * perSoundMass));
    }

    const PencilLine _line;
    const int _lane;
    const V _lambda; ///< Δt / h
    const V _perSquaredSubsteps;

    Primitive _cells[kRing];
    Primitive _faces[2][kRing];
    Waves _waves[kRing];
    Conservative _fluxes[kFluxSides][kRing]; ///< As the voxels below and above a face get it.
    V _wallPressure[2][kRing];
    bool _mirrors[2] = {false, false};
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
