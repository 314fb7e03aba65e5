// Internal: see app/api.
// Semi-Lagrangian advection of one fine brick. Highway includes this once for each target.
#if defined(BRISANCE_ADVECTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRISANCE_ADVECTION_INL
#undef BRISANCE_ADVECTION_INL
#else
#define BRISANCE_ADVECTION_INL
#endif

#include "core/gas/Lanes-inl.h"
#include "core/refine/StepKernel.h"

#include <span>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

constexpr int kSide = BrickSet::kSide;
constexpr int kVoxels = BrickSet::kVoxels;

/// A point for each voxel of a brick, from the centre of the brick's first voxel.
struct alignas(64) Points {
    /// The voxels at or just below them all.
    HWY_INLINE CellRange floors() const {
        CellRange range;
        for (int axis = 0; axis < 3; ++axis) {
            V low = load(along[axis]);
            V high = low;
            for (int i = kWidth; i < kVoxels; i += kWidth) {
                low = hn::Min(low, load(along[axis] + i));
                high = hn::Max(high, load(along[axis] + i));
            }
            range.min()[axis] = int(std::floor(hn::GetLane(hn::MinOfLanes(Tag(), low))));
            range.max()[axis] = int(std::floor(hn::GetLane(hn::MaxOfLanes(Tag(), high))));
        }
        return range;
    }

    float along[3][kVoxels];
};

/// A dense copy of the records around some points, so that interpolation need not know of bricks.
class Window {
public:
    /// `voxels` is counted from `brick`'s first. Rows are whole bricks wide, which copies fastest.
    void gather(const FineGas& gas, FineBrick::Records FineBrick::*field, const Vec3i& brick,
                const CellRange& voxels) {
        const CellRange bricks(BrickSet::brickOf(voxels.min()), BrickSet::brickOf(voxels.max()));
        _voxels = voxels;
        _voxels.min().x() = kSide * bricks.min().x();
        _voxels.max().x() = kSide * bricks.max().x() + kSide - 1;
        const Vec3i size = _voxels.sizes() + Vec3i::Ones();
        _strideY = 4 * size.x();
        _strideZ = _strideY * size.y();
        // Aligned by hand, to a cache line.
        _memory.resize(std::max(_memory.size(), std::size_t(_strideZ) * size.z() + 16));
        const std::size_t padding = (-reinterpret_cast<std::uintptr_t>(_memory.data()) % 64) / sizeof(float);
        _first = _memory.data() + padding;

        V most = zero();
        for (int bz = bricks.min().z(); bz <= bricks.max().z(); ++bz)
            for (int by = bricks.min().y(); by <= bricks.max().y(); ++by)
                for (int bx = bricks.min().x(); bx <= bricks.max().x(); ++bx) {
                    const int index = gas.set.find(brick.x() + bx, brick.y() + by, brick.z() + bz);
                    static const FineBrick::Records clear = clearRecords();
                    copy(index == BrickSet::kAbsent ? clear : gas.bricks[index].*field, bx, by, bz, most);
                }
        _anyPositive = any(most > zero());
        listRowsAhead(gas, field, brick, bricks.max().x() + 1);
    }

    bool covers(const CellRange& voxels) const { return _voxels.contains(voxels); }
    bool anyPositive() const { return _anyPositive; }
    const float* record(int x, int y, int z) const {
        return _first + 4 * (x - _voxels.min().x()) + _strideY * (y - _voxels.min().y()) +
               _strideZ * (z - _voxels.min().z());
    }

    /// Of the first three fields, at a vector of the points.
    HWY_INLINE void trilinear(const Points& points, int i, V (&values)[3]) const {
        alignas(64) std::int32_t offsets[kWidth];
        alignas(64) float parts[3][kWidth];
        V t[3];
        locate(points, i, offsets, t);
        store(t[1], parts[1]);
        store(t[2], parts[2]);
        // Along Y and Z for the two records that lie side by side, a point at a time. Then along X for all.
        using Pair = hn::CappedTag<float, 8>;
        constexpr int pairWidth = int(hn::MaxLanes(Pair()));
        alignas(64) float pairs[8 * kWidth];
        for (int lane = 0; lane < kWidth; ++lane) {
            const auto y = hn::Set(Pair(), parts[1][lane]);
            const auto z = hn::Set(Pair(), parts[2][lane]);
            for (int k = 0; k < 8; k += pairWidth) {
                const auto line = [&](const float* from) HWY_ATTR {
                    const auto low = hn::LoadU(Pair(), from);
                    return hn::MulAdd(y, hn::LoadU(Pair(), from + _strideY) - low, low);
                };
                const auto low = line(_first + offsets[lane] + k);
                hn::StoreU(hn::MulAdd(z, line(_first + offsets[lane] + k + _strideZ) - low, low), Pair(),
                           pairs + 8 * lane + k);
            }
        }
        V taps[8];
        for (int k = 0; k < 8; ++k)
            taps[k] = load(pairs + k * kWidth);
        deinterleave(taps);
        for (int field = 0; field < 3; ++field)
            values[field] = hn::MulAdd(t[0], taps[4 + field] - taps[field], taps[field]);
    }

    /// Catmull-Rom, which keeps an edge about two voxels sharp over hundreds of steps.
    template <std::size_t Fields>
    HWY_INLINE void tricubic(const Points& points, std::array<BrickField, Fields>& values) const {
        constexpr int rowVectors = 16 / kWidth;
        const std::ptrdiff_t strideY = _strideY;
        const std::ptrdiff_t strideZ = _strideZ;
        const float* corner = _first - 4 - strideY - strideZ;
        for (int i = 0; i < kVoxels; i += kWidth) {
            alignas(64) std::int32_t offsets[kWidth];
            alignas(64) float weights[3][4][kWidth];
            V t[3];
            locate(points, i, offsets, t);
            if (const std::size_t run = i / kWidth; run < _ahead.size())
                for (std::size_t k = 0; k < _ahead[run].size(); k += 16)
                    __builtin_prefetch(&_ahead[run][k], 0, 2);
            for (int axis = 0; axis < 3; ++axis) {
                const V s = t[axis];
                const V r = all(1) - s;
                store(all(-0.5F) * s * r * r, weights[axis][0]);
                store(all(1) + s * s * (all(1.5F) * s - all(2.5F)), weights[axis][1]);
                store(all(1) + r * r * (all(1.5F) * r - all(2.5F)), weights[axis][2]);
                store(all(-0.5F) * s * s * r, weights[axis][3]);
            }
            // The same order as in trilinear, for rows of four records.
            V taps[16];
            for (int lane = 0; lane < kWidth; ++lane) {
                const V y[4] = {all(weights[1][0][lane]), all(weights[1][1][lane]), all(weights[1][2][lane]),
                                all(weights[1][3][lane])};
                for (int k = 0; k < rowVectors; ++k) {
                    const auto plane = [&](int z) HWY_ATTR {
                        const float* row = corner + offsets[lane] + k * kWidth + z * strideZ;
                        return all(weights[2][z][lane]) *
                               (hn::MulAdd(y[0], load(row), y[1] * load(row + strideY)) +
                                hn::MulAdd(y[2], load(row + 2 * strideY), y[3] * load(row + 3 * strideY)));
                    };
                    taps[lane * rowVectors + k] = (plane(0) + plane(1)) + (plane(2) + plane(3));
                }
            }
            deinterleave(taps);
            for (std::size_t field = 0; field < Fields; ++field) {
                V sum = zero();
                for (int x = 0; x < 4; ++x)
                    sum = hn::MulAdd(load(weights[0][x]), taps[4 * x + field], sum);
                store(sum, &values[field][i]);
            }
        }
    }

private:
    /// The next brick along X will want these, and they are fetched from memory while this one is worked on.
    void listRowsAhead(const FineGas& gas, FineBrick::Records FineBrick::*field, const Vec3i& brick, int bx) {
        _ahead.clear();
        for (int z = _voxels.min().z(); z <= _voxels.max().z(); ++z) {
            for (int y = _voxels.min().y(); y <= _voxels.max().y(); y = (y | (kSide - 1)) + 1) {
                const int index = gas.set.find(brick + BrickSet::brickOf({kSide * bx, y, z}));
                if (index != BrickSet::kAbsent)
                    _ahead.emplace_back((gas.bricks[index].*field)[BrickSet::placeOf({0, y, z})].data(),
                                        4 * kSide * (std::min(y | (kSide - 1), _voxels.max().y()) - y + 1));
            }
        }
    }

    static FineBrick::Records clearRecords() {
        FineBrick::Records records;
        records.fill(Float4::Zero());
        return records;
    }

    HWY_INLINE void copy(const FineBrick::Records& records, int bx, int by, int bz, V& most) {
        const int lowY = std::max(_voxels.min().y(), kSide * by);
        const int rows = std::min(_voxels.max().y(), kSide * by + kSide - 1) - lowY + 1;
        const int highZ = std::min(_voxels.max().z(), kSide * bz + kSide - 1);
        const std::ptrdiff_t strideY = _strideY;
        for (int z = std::max(_voxels.min().z(), kSide * bz); z <= highZ; ++z) {
            const float* from = records[BrickSet::placeOf({0, lowY, z})].data();
            float* to = _first + (record(kSide * bx, lowY, z) - _first);
            for (int row = 0; row < rows; ++row, from += 4 * kSide, to += strideY) {
                V rowMost = zero();
                for (int k = 0; k < 4 * kSide; k += kWidth) {
                    const V values = load(from + k);
                    rowMost = hn::Max(rowMost, values);
                    store(values, to + k);
                }
                most = hn::Max(most, rowMost);
            }
        }
    }

    /// Where the record at or below each point is, and how far past it the point lies.
    HWY_INLINE void locate(const Points& points, int i, std::int32_t* offsets, V (&parts)[3]) const {
        const int strides[3] = {4, _strideY, _strideZ};
        V offset = zero();
        for (int axis = 0; axis < 3; ++axis) {
            const V point = load(points.along[axis] + i);
            const V low = hn::Floor(point);
            parts[axis] = point - low;
            offset = hn::MulAdd(low - all(float(_voxels.min()[axis])), all(float(strides[axis])), offset);
        }
        const hn::RebindToSigned<Tag> whole;
        hn::StoreU(hn::ConvertTo(whole, offset), whole, offsets);
    }

    std::vector<float> _memory;
    std::vector<std::span<const float>> _ahead;
    float* _first = nullptr;
    CellRange _voxels;
    int _strideY = 0;
    int _strideZ = 0;
    bool _anyPositive = false;
};

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
