// Internal: see app/api.
// Pressure, buoyancy and confinement in slow flow. Highway includes this once for each target.
#if defined(BRISANCE_FORCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_FORCES_INL
#undef BRISANCE_FORCES_INL
#else
#define BRISANCE_FORCES_INL
#endif

#include "core/gas/slow/SlowLanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// The θ of the theta method: fluxes and pressure are found this far into the step. A half is Crank-Nicolson,
/// which would never damp the sound that is left.
constexpr float kOffCentring = 0.58F;
/// Where the vorticity changes by less than this share of itself in a voxel, its gradient is mostly noise,
/// and confinement fades.
constexpr float kEvenVorticity = 0.1F;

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
        const V push = all(-_perVoxel) * gas.difference(gas.pressure, axis, i);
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

inline void confineOnTarget(const SlowGas& gas, float* magnitude, float gain) {
    // Times h. It takes the fluxes' memory, which is free until they are predicted.
    const std::array<float*, 3> vorticity = gas.flux;
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
        V squares = zero();
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            const V curl = g.slope(g.advected[v], u, i) - g.slope(g.advected[u], v, i);
            store(curl, vorticity[axis] + i);
            squares = squares + curl * curl;
        }
        store(hn::Sqrt(squares), magnitude + i);
    });
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
        const V gradient[3] = {g.slope(magnitude, 0, i), g.slope(magnitude, 1, i), g.slope(magnitude, 2, i)};
        const V scale =
            all(gain) /
            (hn::Sqrt(gradient[0] * gradient[0] + gradient[1] * gradient[1] + gradient[2] * gradient[2]) +
             all(kEvenVorticity) * load(magnitude + i) + all(1e-6F));
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            g.addInGas(scale * (gradient[u] * load(vorticity[v] + i) - gradient[v] * load(vorticity[u] + i)),
                       g.advected[axis], i);
        }
    });
}

inline void predictOnTarget(const SlowGas& gas, const PressureSolver::Level& equations, float dt) {
    const float lambda = dt / gas.voxel;
    // Momentum after advection alone. These three are free until the equations are drawn up,
    // and stay 0 in ghosts.
    const std::array momentum{equations.source, equations.solution, equations.scratch};
    forEachVector(gas, 0, [=](const SlowView& g, Index i, int) HWY_ATTR {
#pragma GCC unroll 3
        for (int component = 0; component < 3; ++component) {
            V velocity = load(g.advected[component] + i);
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis)
                velocity = velocity - all(kOffCentring * lambda) * load(g.advected[axis] + i) *
                                          g.slope(g.advected[component], axis, i);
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
                if (const Mask atSide = g.isFreeSide(axis, i); any(atSide))
                    velocity = pick(atSide,
                                    load(momentum[axis] + i) / load(g.density + i) +
                                        load(momentum[axis] + below) / load(g.density + below),
                                    velocity);
                const V volumePerSpeed = all(lambda) * aperture;
                store(volumePerSpeed *
                          (velocity + all(kOffCentring * dt) * forces.force(g, axis, i, z) * perMass),
                      g.flux[axis] + i);
                store(volumePerSpeed * all(kOffCentring * lambda) * perMass, k[axis] + i);
            }
        });
    forEachVector(gas, 0,
                  [=, air = &gas.atmosphere, d = equations.compliance,
                   b = equations.source](const SlowView& g, Index i, int z) HWY_ATTR {
                      const V compliance = load(g.volume + i) /
                                           (all(kGamma) * (all(air->at(z).pressure) + load(g.pressure + i)));
                      // Gas that rises brings the pressure of a lower level with it.
                      const V ascentPressure =
                          all(dt * float(air->air().gravity) * air->at(z).density) * load(g.advected[2] + i);
                      store(compliance, d + i);
                      store(hn::IfThenElseZero(g.holdsGas(i),
                                               load(g.divergenceSource + i) + compliance * ascentPressure -
                                                   (g.outflow(0, i) + g.outflow(1, i) + g.outflow(2, i))),
                            b + i);
                  });
}

inline void correctOnTarget(const SlowGas& gas, const PressureSolver::Level& equations, const float* change) {
    forEachVector(gas, 1, [=, k = equations.conductance](const SlowView& g, Index i, int) HWY_ATTR {
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            store(load(g.flux[axis] + i) - load(k[axis] + i) * g.difference(change, axis, i),
                  g.flux[axis] + i);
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
                       g.advected[axis], i);
    });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
