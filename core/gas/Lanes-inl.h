// Internal: see app/api.
// The vector of floats that the kernels compute with. Highway includes this once for each target.
#if defined(BRISANCE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_LANES_INL
#undef BRISANCE_LANES_INL
#else
#define BRISANCE_LANES_INL
#endif

#include "core/gas/Brick.h"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, kLanes>;
using V = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr int kWidth = int(hn::MaxLanes(Tag()));

HWY_INLINE V all(float value) {
    return hn::Set(Tag(), value);
}
HWY_INLINE V zero() {
    return hn::Zero(Tag());
}
HWY_INLINE V load(const float* from) {
    return hn::LoadU(Tag(), from);
}
HWY_INLINE void store(V value, float* to) {
    hn::StoreU(value, Tag(), to);
}
HWY_INLINE bool any(Mask mask) {
    return !hn::AllFalse(Tag(), mask);
}
/// A bit for each lane, the first in the lowest.
HWY_INLINE unsigned bitsOf(Mask mask) {
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(Tag(), mask, bytes);
    return unsigned(bytes[0] | bytes[1] << 8);
}
HWY_INLINE V pick(Mask mask, V yes, V no) {
    return hn::IfThenElse(mask, yes, no);
}

/// From an array of N-float structures to a structure of N vectors, by log₂ N rounds of even-odd shuffles.
/// For a square of vectors, that is a transpose.
template <int N>
HWY_INLINE void deinterleave([[maybe_unused]] V (&vectors)[N]) {
#if HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 4
    for (int span = 1; span < N; span *= 2) {
        V shuffled[N];
#pragma GCC unroll 8
        for (int i = 0; i < N; i += 2) {
            shuffled[i / 2] = hn::ConcatEven(Tag(), vectors[i + 1], vectors[i]);
            shuffled[(i + N) / 2] = hn::ConcatOdd(Tag(), vectors[i + 1], vectors[i]);
        }
#pragma GCC unroll 16
        for (int i = 0; i < N; ++i)
            vectors[i] = shuffled[i];
    }
#endif
}

/// The internal energy of a cubic metre, kept above its floors. A NaN energy passes through.
HWY_INLINE V flooredInternalEnergy(V energy, V kinetic, V density) {
    return hn::Max(hn::Max(all(kLeastHeat) * density, all(kLeastHeatOverKinetic) * kinetic),
                   energy - kinetic);
}

/// Tracks the fastest signal, and whether any was not a number, which Max alone would lose.
struct FastestSignal {
    HWY_INLINE FastestSignal() : fastest(zero()), total(zero()) {}
    HWY_INLINE void add(V speed) {
        fastest = hn::Max(fastest, speed);
        total = total + speed;
    }
    /// Infinite if anything went wrong.
    HWY_INLINE float result() const {
        return std::isfinite(hn::GetLane(hn::SumOfLanes(Tag(), total)))
                   ? hn::GetLane(hn::MaxOfLanes(Tag(), fastest))
                   : std::numeric_limits<float>::infinity();
    }
    V fastest;
    V total;
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
