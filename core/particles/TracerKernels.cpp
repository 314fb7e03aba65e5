#include "core/particles/TracerKernels.h"

#include "core/gas/Simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/particles/TracerKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/Trilinear-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

constexpr int kBatchPacks = 8;
constexpr int kBatch = kBatchPacks * kLanes;

/// Interpolates the field at a batch of points, and notes which are near a wall.
class Sampler {
public:
    HWY_INLINE explicit Sampler(const FlowField& field)
        : _field(field.view()), _lookup(_field.strideY, _field.strideZ) {}

    HWY_INLINE const FlowField::View& field() const { return _field; }

    /// The three stages are Trilinear's.
    HWY_INLINE void locate(int i, const V (&point)[3]) {
        const auto place = [&](int axis) HWY_ATTR { return point[axis] - all(_field.first[axis + 1]); };
        _lookup.locateWithin(i, {place(0), place(1), place(2)}, _field.last.data() + 1);
    }
    HWY_INLINE void blend(int count) {
        _lookup.blend(_field.cells, count,
                      [this, marks = _field.nearWall](int i, std::ptrdiff_t index) HWY_ATTR {
                          if (marks != nullptr)
                              _nearWall[i] = marks[index];
                      });
    }
    HWY_INLINE void gasAt(int i, V (&gas)[4]) const { _lookup.valuesAt(i, gas); }

    HWY_INLINE bool isNearWall(int i) const { return _nearWall[i] != 0; }
    HWY_INLINE bool anyNearWall(int i) const {
        constexpr std::uint8_t none[kWidth] = {};
        return std::memcmp(_nearWall + i, none, kWidth) != 0;
    }

private:
    const FlowField::View _field;
    Trilinear<kBatch> _lookup;
    std::uint8_t _nearWall[kBatch] = {};
};

/// Samples the field at pointOf(pack, lane, axis), and calls take(pack, lane, place in the sampler) for each
/// vector of tracers.
template <class Pack, class PointOf, class Take>
HWY_INLINE void sampleAll(std::span<Pack> packs, Sampler& sampler, const PointOf& pointOf, const Take& take) {
    for (std::size_t first = 0; first < packs.size(); first += kBatchPacks) {
        Pack* const batch = &packs[first];
        const int count = kLanes * int(std::min<std::size_t>(kBatchPacks, packs.size() - first));
        for (int i = 0; i < count; i += kWidth) {
            const auto along = [&](int axis)
                                   HWY_ATTR { return pointOf(batch[i / kLanes], i % kLanes, axis); };
            sampler.locate(i, {along(0), along(1), along(2)});
        }
        sampler.blend(count);
        for (int i = 0; i < count; i += kWidth) {
            if (const std::size_t ahead = first + kBatchPacks + i / kLanes; ahead < packs.size())
                for (int axis = 0; axis < 3; ++axis) {
                    __builtin_prefetch(packs[ahead].position[axis]);
                    __builtin_prefetch(packs[ahead].velocity[axis]);
                }
            take(batch[i / kLanes], i % kLanes, i);
        }
    }
}

/// Corrects the positions in `next` of a vector of tracers that have yet to move.
HWY_NOINLINE void slideNearWalls(const TracerPack& pack, int lane, const Sampler& sampler, int i,
                                 const Slide& slide, float (&next)[3][kWidth]) {
    for (int k = 0; k < kWidth; ++k) {
        if (!sampler.isNearWall(i + k))
            continue;
        const Quad end = slide(pack.at(lane + k).position, {0, next[0][k], next[1][k], next[2][k]});
        for (int axis = 0; axis < 3; ++axis)
            next[axis][k] = end[axis + 1];
    }
}

/// Quantises to 16 bits one number of a group's first `count` tracers. valueAt(i) gives a vector of them.
template <class ValueAt>
HWY_INLINE void quantise(TracerGroup& group, int number, int count, const ValueAt& valueAt) {
    V lows = valueAt(0);
    V highs = lows;
    for (int i = kWidth; i < count; i += kWidth) {
        lows = hn::Min(lows, valueAt(i));
        highs = hn::Max(highs, valueAt(i));
    }
    const V low = hn::MinOfLanes(Tag(), lows);
    const V step = hn::Max((hn::MaxOfLanes(Tag(), highs) - low) * all(1.0F / 65535), all(1e-20F));
    const V perStep = all(1) / step;
    const hn::Rebind<std::uint16_t, Tag> codes;
    for (int i = 0; i < count; i += kWidth)
        hn::StoreU(hn::DemoteTo(codes, hn::NearestInt((valueAt(i) - low) * perStep)), codes,
                   group.codes[number] + i);
    std::fill_n(group.codes[number] + count, TracerGroup::kSize - count, 0);
    group.low[number] = hn::GetLane(low);
    group.step[number] = hn::GetLane(step);
}

} // namespace

HWY_FLATTEN QuadBox advectOnTarget(std::span<TracerPack> packs, const FlowField& momentum, float dtOverVoxel,
                                   const Slide& slide) {
    Sampler sampler(momentum);
    const V far = all(std::numeric_limits<float>::max());
    V low[3] = {far, far, far};
    V high[3] = {hn::Neg(far), hn::Neg(far), hn::Neg(far)};
    const auto predicted = [dtOverVoxel](const TracerPack& pack, int lane, int axis) HWY_ATTR {
        return load(pack.position[axis] + lane) + all(dtOverVoxel) * load(pack.velocity[axis] + lane);
    };
    sampleAll(packs, sampler, predicted, [&](TracerPack& pack, int lane, int i) HWY_ATTR {
        V gas[4];
        sampler.gasAt(i, gas);
        const V perMass = all(1) / hn::Max(gas[0], all(1e-20F));
        float next[3][kWidth];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const V floor = all(sampler.field().floor[axis + 1]);
            const V ceiling = all(sampler.field().ceiling[axis + 1]);
            const V point = predicted(pack, lane, axis);
            const V room = hn::Min(point - floor, ceiling - point);
            const V velocity = gas[axis + 1] * perMass * hn::Clamp(room + room, zero(), all(1));
            const V gain = velocity - load(pack.velocity[axis] + lane);
            store(hn::Clamp(point + all(dtOverVoxel / 2) * gain, floor, ceiling), next[axis]);
            store(velocity, pack.velocity[axis] + lane);
        }
        if (HWY_UNLIKELY(sampler.anyNearWall(i)))
            slideNearWalls(pack, lane, sampler, i, slide, next);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const V end = load(next[axis]);
            store(end, pack.position[axis] + lane);
            low[axis] = hn::Min(low[axis], end);
            high[axis] = hn::Max(high[axis], end);
        }
    });
    QuadBox bounds(Quad::Zero().matrix());
    for (int axis = 0; axis < 3; ++axis) {
        bounds.min()[axis + 1] = hn::GetLane(hn::MinOfLanes(Tag(), low[axis]));
        bounds.max()[axis + 1] = hn::GetLane(hn::MaxOfLanes(Tag(), high[axis]));
    }
    return bounds;
}

HWY_FLATTEN void describeOnTarget(std::span<const TracerPack> packs, const FlowField& pressure,
                                  float fallbackTemperature, TracerGroup& group) {
    Sampler sampler(pressure);
    float temperatures[TracerGroup::kSize];
    int count = 0;
    const auto position = [](const TracerPack& pack, int lane, int axis)
                              HWY_ATTR { return load(pack.position[axis] + lane); };
    sampleAll(packs, sampler, position, [&](const TracerPack&, int, int i) HWY_ATTR {
        V gas[4];
        sampler.gasAt(i, gas);
        store(pick(gas[0] > zero(), gas[1] / (all(kGasConstant) * gas[0]), all(fallbackTemperature)),
              temperatures + count);
        count += kWidth;
    });
    for (int axis = 0; axis < 3; ++axis) {
        quantise(group, TracerGroup::kPosition + axis, count,
                 [&](unsigned i) HWY_ATTR { return load(packs[i / kLanes].position[axis] + i % kLanes); });
        quantise(group, TracerGroup::kVelocity + axis, count,
                 [&](unsigned i) HWY_ATTR { return load(packs[i / kLanes].velocity[axis] + i % kLanes); });
    }
    quantise(group, TracerGroup::kTemperature, count, [&](int i) HWY_ATTR { return load(temperatures + i); });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(advectOnTarget);
HWY_EXPORT(describeOnTarget);

QuadBox advectPacks(std::span<TracerPack> packs, const FlowField& momentum, float dtOverVoxel,
                    const Slide& slide) {
    const FlushDenormals flush;
    return HWY_DYNAMIC_DISPATCH(advectOnTarget)(packs, momentum, dtOverVoxel, slide);
}

void describePacks(std::span<const TracerPack> packs, const FlowField& pressure, const VoxelGrid& grid,
                   float fallbackTemperature, TracerGroup& group) {
    HWY_DYNAMIC_DISPATCH(describeOnTarget)(packs, pressure, fallbackTemperature, group);
    auto corner = Vec3f::Map(group.low + TracerGroup::kPosition);
    corner = grid.worldFromGrid(corner.cast<double>()).cast<float>();
    Vec3f::Map(group.step + TracerGroup::kPosition) *= float(grid.voxel);
}

} // namespace brisance
#endif
