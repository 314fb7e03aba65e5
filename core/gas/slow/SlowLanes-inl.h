// Internal: see app/api.
// What the slow kernels share. Highway includes this once for each target.
#if defined(BRISANCE_SLOW_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_SLOW_LANES_INL
#undef BRISANCE_SLOW_LANES_INL
#else
#define BRISANCE_SLOW_LANES_INL
#endif

#include "core/gas/Lanes-inl.h"
#include "core/gas/slow/SlowKernels.h"
#include "core/support/Released.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

using Index = Lattice::Index;

/// The gas's fields, as a value that a kernel copies so that its stores cannot alias the pointers.
struct SlowView {
    explicit SlowView(const SlowGas& gas)
        : stride(gas.lattice.stride), density(gas.density), advected(gas.advected), pressure(gas.pressure),
          volume(gas.volume), aperture(gas.aperture),
          linked{gas.linked[0].data(), gas.linked[1].data(), gas.linked[2].data()},
          divergenceSource(gas.divergenceSource), sweptVolume(gas.divergenceSource), flux(gas.flux),
          smoky(gas.smoky.rows()) {}

    HWY_INLINE Mask holdsGas(Index i) const { return load(volume + i) > zero(); }
    /// Whether any of the vector may have more than density and velocity to carry.
    HWY_INLINE bool isSmoky(Index i) const { return smoky[std::size_t(i) / kLanes] != 0; }
    /// Whether there is gas on both sides of the face below i, and no wall between.
    HWY_INLINE Mask isLinked(int axis, Index i) const {
        const hn::RebindToSigned<Tag> ints;
        const auto flags = hn::PromoteTo(ints, hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), linked[axis] + i));
        return hn::RebindMask(Tag(), flags > hn::Zero(ints));
    }
    HWY_INLINE Mask isFreeSide(int axis, Index i) const {
        return hn::AndNot(isLinked(axis, i), load(aperture[axis] + i) > zero());
    }
    /// Across that face.
    HWY_INLINE V difference(const float* field, int axis, Index i) const {
        return load(field + i) - load(field + i - stride[axis]);
    }
    BRISANCE_RELEASED HWY_INLINE V rise(const float* field, int axis, Index i) const {
        return difference(field, axis, i);
    }
    /// The central difference, to which a face that is not linked adds nothing.
    HWY_INLINE V slope(const float* field, int axis, Index i) const {
        const Index above = i + stride[axis];
        return all(0.5F) * (hn::IfThenElseZero(isLinked(axis, i), difference(field, axis, i)) +
                            hn::IfThenElseZero(isLinked(axis, above), difference(field, axis, above)));
    }
    HWY_INLINE V outflow(int axis, Index i) const {
        return load(flux[axis] + i + stride[axis]) - load(flux[axis] + i);
    }
    /// Leaves the lanes of solids and ghosts as they are.
    HWY_INLINE void storeInGas(V value, Index i, float* to) const {
        store(pick(holdsGas(i), value, load(to)), to);
    }
    HWY_INLINE void addInGas(V change, float* field, Index i) const {
        store(load(field + i) + hn::IfThenElseZero(holdsGas(i), change), field + i);
    }

    std::array<Index, 3> stride;
    float* density;
    union {
        std::array<float*, SlowGas::kMostAdvected> advected;
        BRISANCE_RELEASED std::array<float*, SlowGas::kMostAdvected> carried;
    };
    float* pressure;
    float* volume;
    std::array<float*, 3> aperture;
    std::array<const std::uint8_t*, 3> linked;
    union {
        float* divergenceSource;
        BRISANCE_RELEASED float* swelling;
    };
    /// The volume of a voxel's gas between the sweeps of transport. It takes the divergence source's memory,
    /// which is free by then.
    float* sweptVolume;
    std::array<float*, 3> flux;
    const std::uint16_t* smoky;
};

/// Calls visit(view, i, z) for each vector of voxels. See Lattice::forEachPlane.
template <class Visit>
void forEachVector(const SlowGas& gas, int margin, const Visit& visit) {
    gas.lattice.forEachPlane(
        [&](int z, Index first, Index end) HWY_ATTR {
            const SlowView view(gas);
            const Visit own = visit;
            for (Index i = first; i < end; i += kWidth)
                own(view, i, z);
        },
        margin);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
