// Internal: see app/api.
// What the kernels on tiles share. Highway includes this once for each target.
#if defined(BRISANCE_STENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_STENCIL_INL
#undef BRISANCE_STENCIL_INL
#else
#define BRISANCE_STENCIL_INL
#endif

#include "core/gas/Lanes-inl.h"
#include "core/gas/stencil/Diffusion.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

HWY_INLINE V get(const Tile::Array& array, int i) {
    return load(array.data() + i);
}
HWY_INLINE void put(V value, Tile::Array& array, int i) {
    store(value, array.data() + i);
}

/// Calls visit(i, still air) for vectors that cover the brick's planes and `margin` voxels around. Lanes
/// beyond that get values of no meaning, which no voxel within ever reads.
template <class Visit>
HWY_INLINE void forEachVector(const Tile& tile, int margin, const Visit& visit) {
    for (int z = -margin; z < tile.extent.z() + margin; ++z) {
        const Atmosphere::Level& still = tile.atmosphere->at(tile.first.z() + z);
        const int end = Tile::at(tile.extent.x() + margin, tile.extent.y() + margin - 1, z);
        for (int i = Tile::at(-margin, -margin, z); i < end; i += kWidth)
            visit(i, still);
    }
}

/// Writes gasAt(i, fields) to the brick's voxels that lie within the grid. Returns their fastest signal,
/// which gasAt returns.
template <class GasAt>
HWY_INLINE float writeBrick(const Tile& tile, Brick& brick, const GasAt& gasAt) {
    FastestSignal signal;
    for (int z = 0; z < tile.extent.z(); ++z) {
        for (int y = 0; y < tile.extent.y(); ++y) {
            for (int x = 0; x < tile.extent.x(); x += kWidth) {
                const Mask within = hn::FirstN(Tag(), std::size_t(tile.extent.x() - x));
                V fields[kFieldCount];
                signal.add(hn::IfThenElseZero(within, gasAt(Tile::at(x, y, z), fields)));
                for (int field = 0; field < kFieldCount; ++field) {
                    float* to = brick.rows[z * kLanes + y].field[field] + x;
                    store(pick(within, fields[field], load(to)), to);
                }
            }
        }
    }
    return signal.result();
}

/// A tile's walls, or constants that the compiler folds away where it has none.
template <bool HasWalls>
struct Faces {
    HWY_INLINE V volume(int i) const { return HasWalls ? get(tile.volume, i) : all(1); }
    HWY_INLINE V section(int axis, int i) const { return HasWalls ? get(tile.section[axis], i) : all(1); }
    HWY_INLINE V aperture(int axis, int side, int i) const {
        return HasWalls ? get(tile.aperture[axis][side], i) : all(1);
    }
    HWY_INLINE V speed(int axis, int side, int i) const {
        return HasWalls ? get(tile.speed[axis][side], i) : zero();
    }
    HWY_INLINE Mask isClosed(int axis, int side, int i) const { return aperture(axis, side, i) == zero(); }
    /// The volume that a voxel's walls sweep out in a second, over the voxel's width.
    HWY_INLINE V growth(int i) const {
        V sum = zero();
        for (int axis = 0; axis < 3 && HasWalls; ++axis)
            sum = sum + section(axis, i) * (speed(axis, 1, i) - speed(axis, 0, i));
        return sum;
    }
    const Tile& tile;
};

/// The paper's state equations (5).
HWY_INLINE void deriveState(Tile& tile) {
    forEachVector(tile, Tile::kHalo, [&](int i, const Atmosphere::Level& still) HWY_ATTR {
        const V density = get(tile.gas[kDensity], i);
        const V perMass = all(1) / density;
        V kinetic = zero();
        for (int axis = 0; axis < 3; ++axis) {
            const V momentum = get(tile.gas[kMomentumX + axis], i);
            put(momentum * perMass, tile.velocity[axis], i);
            kinetic = kinetic + all(0.5F) * momentum * momentum * perMass;
        }
        const V heat = flooredInternalEnergy(get(tile.gas[kEnergy], i), kinetic, density);
        put(heat, tile.internalEnergy, i);
        put(all(kGamma - 1) * (heat - all(still.energy)), tile.overpressure, i);
    });
}

/// The viscous terms of the paper's equation (2), and the conduction and dissipation of (3), as fluxes
/// through faces so that they conserve momentum and energy. Walls slip and are insulated.
template <bool HasWalls>
class DiffusionTerms {
public:
    HWY_INLINE DiffusionTerms(Tile& tile, float seconds)
        : _tile(tile), _faces{tile},
          _viscosity(float(tile.atmosphere->air().viscosity) * seconds / square(tile.voxel)),
          _conduction(float(tile.atmosphere->air().conductivity) / kSpecificHeat * seconds /
                      square(tile.voxel)) {}

    /// Fills viscousImpulse and diffusedEnergy (internal and kinetic together), each for a cubic metre.
    HWY_INLINE void compute(int margin) const {
        forEachVector(_tile, margin, [&](int i, const Atmosphere::Level&) HWY_ATTR {
            Flux net;
            for (int axis = 0; axis < 3; ++axis) {
                for (int side = 0; side < 2; ++side) {
                    const Flux flux = through(axis, side == 1 ? i : i - Tile::kStride[axis]);
                    const V area = _faces.aperture(axis, side, i) * all(side == 1 ? 1.0F : -1.0F);
                    for (int term = 0; term < 4; ++term)
                        net.terms[term] = net.terms[term] + area * flux.terms[term];
                    if constexpr (HasWalls)
                        net.terms[axis] = net.terms[axis] + wallImpulse(axis, side, i);
                }
            }
            const V perVolume = all(1) / _faces.volume(i);
            for (int axis = 0; axis < 3; ++axis)
                put(net.terms[axis] * perVolume, _tile.viscousImpulse[axis], i);
            put(net.terms[3] * perVolume, _tile.diffusedEnergy, i);
        });
    }

private:
    /// Three of momentum, and energy.
    struct Flux {
        HWY_INLINE Flux() : terms{zero(), zero(), zero(), zero()} {}
        V terms[4];
    };

    HWY_INLINE V velocity(int component, int i) const { return get(_tile.velocity[component], i); }
    HWY_INLINE V density(int i) const { return get(_tile.gas[kDensity], i); }

    /// A step is sized for the ambient air. Far thinner gas diffuses only as fast as is stable.
    static HWY_INLINE V limited(float coefficient, V density) {
        return hn::Min(all(coefficient), all(kMostDiffusion) * density);
    }

    /// The central difference of a velocity component along an axis.
    HWY_INLINE V change(int component, int axis, int i) const {
        const V own = velocity(component, i);
        const auto beyond = [&](int side) HWY_ATTR {
            const V mirrored = component == axis ? all(2) * _faces.speed(axis, side, i) - own : own;
            return pick(_faces.isClosed(axis, side, i), mirrored,
                        velocity(component, i + (2 * side - 1) * Tile::kStride[axis]));
        };
        return all(0.5F) * (beyond(1) - beyond(0));
    }

    /// Through the face above voxel i.
    HWY_INLINE Flux through(int axis, int i) const {
        const int j = i + Tile::kStride[axis];
        const V thinner = hn::Min(density(i), density(j));
        const V mu = limited(_viscosity, thinner);
        Flux flux;
        flux.terms[axis] = all(4.0F / 3) * mu * (velocity(axis, j) - velocity(axis, i));
        for (const int across : {(axis + 1) % 3, (axis + 2) % 3}) {
            flux.terms[axis] = flux.terms[axis] -
                               all(1.0F / 3) * mu * (change(across, across, i) + change(across, across, j));
            flux.terms[across] = mu * (velocity(across, j) - velocity(across, i) +
                                       all(0.5F) * (change(axis, across, i) + change(axis, across, j)));
        }
        // Still air's heat a kilogram differs between levels by rounding, which must not flow.
        const V heat = get(_tile.internalEnergy, i) / density(i);
        const V rise = get(_tile.internalEnergy, j) / density(j) - heat;
        flux.terms[3] =
            limited(_conduction, thinner) * hn::IfThenElseZero(hn::Abs(rise) > all(4e-7F) * heat, rise);
        for (int component = 0; component < 3; ++component)
            flux.terms[3] = flux.terms[3] + all(0.5F) * flux.terms[component] *
                                                (velocity(component, i) + velocity(component, j));
        return flux;
    }

    /// A wall that slips still bears the normal stress.
    HWY_INLINE V wallImpulse(int axis, int side, int i) const {
        const V spread =
            change((axis + 1) % 3, (axis + 1) % 3, i) + change((axis + 2) % 3, (axis + 2) % 3, i);
        const V stress = all(8.0F / 3) * (_faces.speed(axis, side, i) - velocity(axis, i)) -
                         all(side == 1 ? 2.0F / 3 : -2.0F / 3) * spread;
        return hn::IfThenElseZero(_faces.isClosed(axis, side, i),
                                  _faces.section(axis, i) * limited(_viscosity, density(i)) * stress);
    }

    Tile& _tile;
    Faces<HasWalls> _faces;
    float _viscosity;  ///< μ Δt / h²
    float _conduction; ///< k Δt / (c_V h²)
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
