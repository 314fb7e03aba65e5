// Pressure, buoyancy and confinement in slow flow. Highway includes this once for each target.
#if defined(BRISANCE_FORCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_FORCES_INL
#undef BRISANCE_FORCES_INL
#else
#define BRISANCE_FORCES_INL
#endif

#include "core/flow/slow/SlowLanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// Fluxes and pressure are found this far into the step. A half would lose no energy at all, and would never
/// damp the sound that is left.
constexpr float kLead = 0.58F;

/// Accelerations at faces. Pressure and weight are departures from still air's, as in the other schemes.
class FaceForces {
public:
    explicit FaceForces(const SlowGas& gas)
        : _air(&gas.atmosphere), _perVoxel(1 / gas.voxel), _gravity(float(gas.atmosphere.air().gravity)) {}

    static HWY_INLINE V perMass(const SlowView& gas, int axis, Index i) {
        return all(2) / (load(gas.density + i) + load(gas.density + i - gas.stride[axis]));
    }
    /// On a cubic metre at the face below voxel i, whose level is z.
    HWY_INLINE V force(const SlowView& gas, int axis, Index i, int z) const {
        const V push = all(-_perVoxel) * gas.rise(gas.pressure, axis, i);
        if (axis < 2)
            return push;
        return push - all(0.5F * _gravity) *
                          ((load(gas.density + i) - all(_air->at(z).density)) +
                           (load(gas.density + i - gas.stride[2]) - all(_air->at(z - 1).density)));
    }
    HWY_INLINE V acceleration(const SlowView& gas, int axis, Index i, int z) const {
        return hn::IfThenZeroElse(load(gas.aperture[axis] + i) == zero(),
                                  force(gas, axis, i, z) * perMass(gas, axis, i));
    }

private:
    const Atmosphere* _air;
    float _perVoxel;
    float _gravity;
};

inline void confineOnTarget(const SlowGas& gas, float* strength, float gain) {
    // The fluxes' memory holds the vorticity, times h.
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
        V squares = zero();
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            const V curl = g.slope(g.carried[v], u, i) - g.slope(g.carried[u], v, i);
            store(curl, g.flux[axis] + i);
            squares = squares + curl * curl;
        }
        store(hn::Sqrt(squares), strength + i);
    });
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
        const V toward[3] = {g.slope(strength, 0, i), g.slope(strength, 1, i), g.slope(strength, 2, i)};
        // Where the vorticity is nearly even, its slope is noise and points nowhere.
        const V scale =
            all(gain) / (hn::Sqrt(toward[0] * toward[0] + toward[1] * toward[1] + toward[2] * toward[2]) +
                         all(0.1F) * load(strength + i) + all(1e-6F));
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            g.addInGas(scale * (toward[u] * load(g.flux[v] + i) - toward[v] * load(g.flux[u] + i)),
                       g.carried[axis], i);
        }
    });
}

inline void predictOnTarget(const SlowGas& gas, const PressureSolver::Level& equations, float dt) {
    const float lambda = dt / gas.voxel;
    // Momentum as the gas's own motion would leave it. These three are free until the equations are drawn up,
    // and stay 0 in ghosts.
    const std::array momentum{equations.source, equations.guess, equations.spare};
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
#pragma GCC unroll 3
        for (int component = 0; component < 3; ++component) {
            V velocity = load(g.carried[component] + i);
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis)
                velocity = velocity - all(kLead * lambda) * load(g.carried[axis] + i) *
                                          g.slope(g.carried[component], axis, i);
            store(hn::IfThenElseZero(g.holdsGas(i), load(g.density + i) * velocity), momentum[component] + i);
        }
    });
    forEachVector(
        gas, 1,
        [=, forces = FaceForces(gas), k = equations.conductance](const SlowView& g, Index i, int z) HWY_ATTR {
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis) {
                const Index below = i - g.stride[axis];
                const V aperture = load(g.aperture[axis] + i);
                const V perMass = FaceForces::perMass(g, axis, i);
                V velocity = all(0.5F) * (load(momentum[axis] + i) + load(momentum[axis] + below)) * perMass;
                // At a free side it is the inner voxel's.
                if (const Mask atSide = aperture < zero(); any(atSide))
                    velocity = pick(atSide,
                                    load(momentum[axis] + i) / load(g.density + i) +
                                        load(momentum[axis] + below) / load(g.density + below),
                                    velocity);
                const V passage = all(lambda) * hn::Abs(aperture);
                store(passage * (velocity + all(kLead * dt) * forces.force(g, axis, i, z) * perMass),
                      g.flux[axis] + i);
                store(passage * all(kLead * lambda) * perMass, k[axis] + i);
            }
        });
    forEachVector(gas, 0,
                  [=, air = &gas.atmosphere, d = equations.compliance,
                   b = equations.source](const SlowView& g, Index i, int z) HWY_ATTR {
                      const V compliance = load(g.volume + i) /
                                           (all(kGamma) * (all(air->at(z).pressure) + load(g.pressure + i)));
                      // Gas that rises brings the pressure of a lower level with it.
                      const V lifted =
                          all(dt * float(air->air().gravity) * air->at(z).density) * load(g.carried[2] + i);
                      store(compliance, d + i);
                      store(hn::IfThenElseZero(g.holdsGas(i),
                                               load(g.swelling + i) + compliance * lifted -
                                                   (g.outflow(0, i) + g.outflow(1, i) + g.outflow(2, i))),
                            b + i);
                  });
}

inline void correctOnTarget(const SlowGas& gas, const PressureSolver::Level& equations, const float* change) {
    forEachVector(gas, 1, [=, k = equations.conductance](const SlowView& g, Index i, int) HWY_ATTR {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            store(load(g.flux[axis] + i) - load(k[axis] + i) * g.rise(change, axis, i), g.flux[axis] + i);
        store(hn::IfThenElseZero(g.holdsGas(i), load(g.pressure + i) + load(change + i)), g.pressure + i);
    });
}

/// A voxel takes the mean of its faces' accelerations. That conserves momentum, since a face's velocity is
/// the mean of its voxels' by mass.
inline void accelerateOnTarget(const SlowGas& gas, float seconds) {
    forEachVector(gas, 0, [=, forces = FaceForces(gas)](const SlowView& g, Index i, int z) HWY_ATTR {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            g.addInGas(all(seconds / 2) * (forces.acceleration(g, axis, i, z) +
                                           forces.acceleration(g, axis, i + g.stride[axis], z + axis / 2)),
                       g.carried[axis], i);
    });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
