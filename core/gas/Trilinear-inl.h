// Internal: see app/api.
// Trilinear interpolation at many points at once. Highway includes this once for each target.
#if defined(BRISANCE_TRILINEAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_TRILINEAR_INL
#undef BRISANCE_TRILINEAR_INL
#else
#define BRISANCE_TRILINEAR_INL
#endif

#include "core/gas/Lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

using IntTag = hn::RebindToSigned<Tag>;
using Ints = hn::Vec<IntTag>;

/// Interpolates a dense field of four floats a voxel at a batch of points, with no gather instruction, which
/// would take several times as long. Only the loads are made a point at a time, and each brings two whole
/// voxels that lie side by side along X.
template <int Count>
class Trilinear {
public:
    HWY_INLINE Trilinear(std::ptrdiff_t strideY, std::ptrdiff_t strideZ)
        : _strideY(strideY), _strideZ(strideZ) {}

    /// First, for each vector of points: the lowest of the voxels around them, and how far past it they are.
    HWY_INLINE void locate(int i, const Ints (&cell)[3], const V (&t)[3]) {
        hn::StoreU(cell[0] + cell[1] * hn::Set(IntTag(), int(_strideY)), IntTag(), _inLevel + i);
        hn::StoreU(cell[2], IntTag(), _level + i);
        store(t[0], _alongX + i);
        store((all(1) - t[1]) * (all(1) - t[2]), _weights[0] + i);
        store(t[1] * (all(1) - t[2]), _weights[1] + i);
        store((all(1) - t[1]) * t[2], _weights[2] + i);
        store(t[1] * t[2], _weights[3] + i);
    }
    /// Or their places in voxels, which are kept from 0 to `last`.
    HWY_INLINE void locateWithin(int i, const V (&place)[3], const float* last) {
        Ints cell[3];
        V t[3];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const V local = hn::Min(hn::Max(place[axis], zero()), all(last[axis]));
            cell[axis] = hn::ConvertTo(IntTag(), hn::Min(local, all(std::max(last[axis] - 1, 0.0F))));
            t[axis] = local - hn::ConvertTo(Tag(), cell[axis]);
        }
        locate(i, cell, t);
    }

    /// Then, for all: the blend along Y and Z. It calls visit(point, the index of its lowest voxel).
    template <class Visit>
    HWY_INLINE void blend(const Eigen::Array4f* cells, int count, const Visit& visit) {
        const hn::CappedTag<float, kPair> pair;
        const std::ptrdiff_t strideZ = _strideZ;
        const Eigen::Array4f* const corners[4] = {cells, cells + _strideY, cells + strideZ,
                                                  cells + strideZ + _strideY};
#pragma GCC unroll 4
        for (int i = 0; i < count; ++i) {
            const std::ptrdiff_t index = _inLevel[i] + _level[i] * strideZ;
            for (int part = 0; part < kPair; part += int(hn::MaxLanes(pair))) {
                const auto weighed = [&](int corner) HWY_ATTR {
                    return hn::Set(pair, _weights[corner][i]) *
                           hn::LoadU(pair, corners[corner][index].data() + part);
                };
                hn::Store(weighed(0) + weighed(1) + weighed(2) + weighed(3), pair, _pairs + i * kPair + part);
            }
            visit(i, index);
        }
    }
    HWY_INLINE void blend(const Eigen::Array4f* cells, int count) {
        blend(cells, count, [](int, std::ptrdiff_t) HWY_ATTR {});
    }

    /// Last, for each vector of points: the blend along X.
    HWY_INLINE void valuesAt(int i, V (&values)[4]) const {
        V pairs[kPair];
#pragma GCC unroll 8
        for (int k = 0; k < kPair; ++k)
            pairs[k] = load(_pairs + i * kPair + k * kWidth);
        deinterleave(pairs);
#pragma GCC unroll 4
        for (int k = 0; k < 4; ++k)
            values[k] = pairs[k] + load(_alongX + i) * (pairs[k + 4] - pairs[k]);
    }

private:
    static constexpr int kPair = 8; ///< The floats of two voxels.

    alignas(64) float _pairs[Count * kPair];
    float _weights[4][Count];
    float _alongX[Count];
    std::int32_t _inLevel[Count];
    std::int32_t _level[Count];
    std::ptrdiff_t _strideY;
    std::ptrdiff_t _strideZ;
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
