// Internal: see app/api.
// What a flow carries through a face in one step. Highway includes this once for each target.
#if defined(BRISANCE_UPWIND_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_UPWIND_INL
#undef BRISANCE_UPWIND_INL
#else
#define BRISANCE_UPWIND_INL
#endif

#include "core/gas/Lanes-inl.h"
#include "core/support/Released.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

/// A face, and the share of its upwind voxel that passes through it. It gives the mean value of what passes,
/// to third order in space and time (QUICKEST, Leonard 1979).
class Upwind {
public:
    HWY_INLINE Upwind(Mask forward, V courant)
        : _forward(forward), _slopeWeight(pick(forward, all(1) - courant, courant - all(1))),
          _acrossWeight((all(2) - courant) * all(1.0F / 6)),
          _behindWeight((all(1) + courant) * all(1.0F / 6)) {}

    /// From the values on the face's two sides, and the differences across the face before, itself, and the
    /// next.
    HWY_INLINE V faceValue(V low, V high, V before, V across, V after) const {
        return pick(_forward, low, high) + _slopeWeight * halfSlope(pick(_forward, before, after), across);
    }

    /// The same, kept between its neighbours' values.
    HWY_INLINE V limitedFaceValue(V low, V high, V before, V across, V after) const {
        const V behind = pick(_forward, before, after);
        const V most = hn::Max(zero(), hn::Min(behind, across));
        const V least = hn::Min(zero(), hn::Max(behind, across));
        return pick(_forward, low, high) +
               _slopeWeight * hn::Max(least, hn::Min(most, halfSlope(behind, across)));
    }

    BRISANCE_RELEASED HWY_INLINE V passing(V low, V high, V before, V across, V after) const {
        return faceValue(low, high, before, across, after);
    }
    BRISANCE_RELEASED HWY_INLINE V boundedPassing(V low, V high, V before, V across, V after) const {
        return limitedFaceValue(low, high, before, across, after);
    }

private:
    HWY_INLINE V halfSlope(V behind, V across) const {
        return _acrossWeight * across + _behindWeight * behind;
    }

    Mask _forward;
    V _slopeWeight; ///< ±(1 − Courant number), toward the face.
    V _acrossWeight;
    V _behindWeight;
};

/// Rounds tiny amounts to zero. Numerical diffusion would otherwise put some smoke in every voxel, and none
/// could be skipped as empty.
HWY_INLINE V withoutTraces(V amount) {
    return hn::IfThenElseZero(amount > all(1e-9F), amount);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
