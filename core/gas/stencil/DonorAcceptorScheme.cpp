#include "core/gas/stencil/DonorAcceptorScheme.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/stencil/DonorAcceptorScheme.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/Upwind-inl.h"
#include "core/gas/stencil/Stencil-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

/// One step on one tile. Each stage reaches a voxel further than the next, which is why the halo is three.
/// Central differences are written as sums over faces, so that partial volumes weigh in and walls drop out.
template <bool HasWalls>
class SixSteps {
public:
    HWY_INLINE SixSteps(Tile& tile, const FlowStep& step, Carrier carrier)
        : _tile(tile), _faces{tile}, _dt(float(step.dt)), _lambda(_dt / tile.voxel),
          _diffusionTime(float(step.diffusionTime)), _offCentring(carrier == Carrier::Mean ? 0.5F : 1.0F) {}

    HWY_NOINLINE float run(Brick& brick) const {
        deriveState(_tile);
        if (_diffusionTime > 0)
            DiffusionTerms<HasWalls>(_tile, _diffusionTime).compute(2);
        forEachVector(_tile, 2,
                      [&](int i, const Atmosphere::Level& still) HWY_ATTR { accelerate(i, still); });
        forEachVector(_tile, 1, [&](int i, const Atmosphere::Level&) HWY_ATTR { compress(i); });
        if (_tile.fireTarget != nullptr)
            convectFire(*_tile.fireTarget);
        return writeBrick(_tile, brick, [&](int i, V* gas) HWY_ATTR { return convect(i, gas); });
    }

private:
    /// Steps 1 and 2: the acceleration without convection, then the tentative velocity ṽ and the mean v̄.
    HWY_INLINE void accelerate(int i, const Atmosphere::Level& still) const {
        const V density = get(_tile.gas[kDensity], i);
        const V pressure = get(_tile.overpressure, i);
        const V perMass = all(1) / density;
        const V push = all(-0.5F * _lambda) / _faces.volume(i);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const int stride = Tile::kStride[axis];
            V impulse =
                push * (_faces.aperture(axis, 1, i) * (get(_tile.overpressure, i + stride) - pressure) +
                        _faces.aperture(axis, 0, i) * (pressure - get(_tile.overpressure, i - stride)));
            if (axis == 2)
                impulse = impulse -
                          all(_dt * float(_tile.atmosphere->air().gravity)) * (density - all(still.density));
            if (_diffusionTime > 0)
                impulse = impulse + get(_tile.viscousImpulse[axis], i);
            const V velocity = get(_tile.velocity[axis], i);
            put(velocity + impulse * perMass, _tile.tentative[axis], i);
            put(velocity + all(_offCentring) * impulse * perMass, _tile.mean[axis], i);
        }
    }

    /// The volume that leaves through a face in a second, over the voxel's width: the paper's v_ij.
    HWY_INLINE V outflow(int axis, int side, int i) const {
        const V sum =
            get(_tile.mean[axis], i) + get(_tile.mean[axis], i + (2 * side - 1) * Tile::kStride[axis]);
        return all(side == 1 ? 0.5F : -0.5F) * _faces.aperture(axis, side, i) * sum;
    }

    /// Step 3: the internal energy without convection.
    HWY_INLINE void compress(int i) const {
        V divergence = _faces.growth(i);
        V gained = _diffusionTime > 0 ? get(_tile.diffusedEnergy, i) : zero();
        const V density = get(_tile.gas[kDensity], i);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            divergence = divergence + outflow(axis, 0, i) + outflow(axis, 1, i);
            if (_diffusionTime > 0)
                gained = gained - get(_tile.mean[axis], i) * get(_tile.viscousImpulse[axis], i);
            // With a velocity later than the mean, the pressure's work exceeds the kinetic energy gained. The
            // difference is returned as heat.
            gained = gained + all(_offCentring - 0.5F) * density *
                                  hn::Mul(velocityChange(axis, i), velocityChange(axis, i));
        }
        const V heat = get(_tile.internalEnergy, i);
        const V work = all((kGamma - 1) * _lambda) * heat * divergence / _faces.volume(i);
        put(hn::Max(all(kLeastHeat) * density, heat - work + gained), _tile.tentativeInternalEnergy, i);
    }

    HWY_INLINE V velocityChange(int axis, int i) const {
        return get(_tile.tentative[axis], i) - get(_tile.velocity[axis], i);
    }

    /// What a cubic metre of a donor carries. The energy is internal only: the kinetic energy that mixing
    /// destroys is lost, as in the paper.
    HWY_INLINE void donorFields(int i, V* fields) const {
        fields[kDensity] = get(_tile.gas[kDensity], i);
        for (int axis = 0; axis < 3; ++axis)
            fields[kMomentumX + axis] = fields[kDensity] * get(_tile.tentative[axis], i);
        fields[kEnergy] = get(_tile.tentativeInternalEnergy, i);
        fields[kProducts] = get(_tile.gas[kProducts], i);
    }

    /// Steps 4 and 5: mass, and with it momentum and energy, pass from each face's donor to its acceptor.
    HWY_INLINE V convect(int i, V* gas) const {
        V own[kFieldCount];
        V lost[kFieldCount];
        donorFields(i, own);
        const V growth = _faces.growth(i);
#pragma GCC unroll 6
        for (int field = 0; field < kFieldCount; ++field)
            lost[field] = growth * own[field];
#pragma GCC unroll 6
        for (int face = 0; face < 6; ++face) {
            const V leaving = outflow(face / 2, face % 2, i);
            V other[kFieldCount];
            donorFields(i + (face % 2 * 2 - 1) * Tile::kStride[face / 2], other);
#pragma GCC unroll 6
            for (int field = 0; field < kFieldCount; ++field)
                lost[field] = lost[field] + leaving * pick(leaving > zero(), own[field], other[field]);
        }
        const V share = all(_lambda) / (_faces.volume(i) + all(_lambda) * growth);
        // As under hllc, a voxel that the step would empty keeps a little of its gas.
        constexpr float leastDensityShare = 0.02F;
        const V least = all(leastDensityShare);
        const Mask emptied = own[kDensity] - share * lost[kDensity] < least * own[kDensity];
#pragma GCC unroll 6
        for (int field = 0; field < kFieldCount; ++field)
            gas[field] = pick(emptied, least * own[field], own[field] - share * lost[field]);
        return finish(i, gas);
    }

    /// Fuel and smoke pass as mass does.
    HWY_INLINE void convectFire(FireBrick& brick) const {
        for (int row = 0; row < _tile.extent.z() * kLanes; ++row) {
            for (int x = 0; x < _tile.extent.x() && row % kLanes < _tile.extent.y(); x += kWidth) {
                const int i = Tile::at(x, row % kLanes, row / kLanes);
                const Mask within = hn::FirstN(Tag(), std::size_t(_tile.extent.x() - x));
                const V share = all(_lambda) / (_faces.volume(i) + all(_lambda) * _faces.growth(i));
                for (int field = 0; field < kFireFieldCount; ++field) {
                    const V own = get(_tile.fire[field], i);
                    V lost = _faces.growth(i) * own;
                    for (int face = 0; face < 6; ++face) {
                        const V leaving = outflow(face / 2, face % 2, i);
                        const V other =
                            get(_tile.fire[field], i + (face % 2 * 2 - 1) * Tile::kStride[face / 2]);
                        lost = lost + leaving * pick(leaving > zero(), own, other);
                    }
                    store(hn::IfThenElseZero(within, withoutTraces(own - share * lost)),
                          brick.rows[row].field[field] + x);
                }
            }
        }
    }

    /// Step 6: back to the shared state, from which the state equations give the rest. Returns the signal
    /// speed.
    HWY_INLINE V finish(int i, V* gas) const {
        gas[kDensity] = hn::Max(all(1e-12F), gas[kDensity]);
        const V perMass = all(1) / gas[kDensity];
        V kinetic = zero();
        V speed = zero();
        for (int axis = 0; axis < 3; ++axis) {
            const V velocity = gas[kMomentumX + axis] * perMass;
            kinetic = kinetic + all(0.5F) * gas[kMomentumX + axis] * velocity;
            speed = speed + hn::Max(hn::Abs(get(_tile.mean[axis], i)), hn::Abs(velocity));
        }
        const V heat = hn::Max(flooredInternalEnergy(zero(), kinetic, gas[kDensity]), gas[kEnergy]);
        gas[kEnergy] = heat + kinetic;
        return speed + hn::Sqrt(all(kGamma * (kGamma - 1)) * heat * perMass);
    }

    Tile& _tile;
    Faces<HasWalls> _faces;
    float _dt;
    float _lambda; ///< Δt / h
    float _diffusionTime;
    float _offCentring; ///< How far into the step the carrier is taken.
};

} // namespace

float stepTile(Tile& tile, Brick& brick, const FlowStep& step, Carrier carrier) {
    return tile.hasWalls ? SixSteps<true>(tile, step, carrier).run(brick)
                         : SixSteps<false>(tile, step, carrier).run(brick);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {
namespace {

HWY_EXPORT(stepTile);

class DonorAcceptorScheme : public FlowScheme {
public:
    explicit DonorAcceptorScheme(Carrier carrier) : _carrier(carrier) {}

    double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) override {
        return _pass.run(gas, walls, [&](Tile& tile, Brick& brick) {
            return HWY_DYNAMIC_DISPATCH(stepTile)(tile, brick, step, _carrier);
        });
    }

    double courantNumber() const override { return 0.3; }
    bool isSplit() const override { return false; }

    /// The charge's whole pressure acts on the thin air beside it, before any gas has moved.
    double burstSpeed(const GasState& charge, const GasState& air) const override {
        return 3 * charge.velocity.norm() + charge.soundSpeed() +
               std::sqrt(std::max(charge.pressure, air.pressure) / std::min(air.density, charge.density));
    }

    /// The paper's equation (7), where the flow meets the face.
    double wallPressure(const GasState& gas, double approach) const override {
        return gas.pressure + 0.5 * gas.density * square(std::max(approach, 0.0));
    }

private:
    Carrier _carrier;
    TilePass _pass;
};

} // namespace

std::unique_ptr<FlowScheme> makeDonorAcceptorScheme(Carrier carrier) {
    return std::make_unique<DonorAcceptorScheme>(carrier);
}

} // namespace brisance
#endif
