#include "core/refine/detail/DetailKernels.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/refine/detail/DetailKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/gas/Trilinear-inl.h"

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

constexpr int kBatch = DetailBatch::kSize;
/// A layer is carried no further than about this many voxels, or shear would smear it.
constexpr float kLongestDrift = 10;
/// Smoke is read from this far along an eddy's displacement. A crown shows it from that much further in.
constexpr float kSwirlShift = 0.6F;
constexpr float kCrownShift = 0.9F;
/// What a lump of height 1 does: a crown is thicker and has met the cold air, and a crease shows the fire
/// within. None counts as higher than the last.
constexpr float kCrownThickening = 0.25F;
constexpr float kCrownCooling = 0.16F;
constexpr float kCrownQuenching = 0.4F;
constexpr float kHighestLump = 1.5F;

HWY_INLINE int inWholeVectors(int count) {
    return (count + kWidth - 1) / kWidth * kWidth;
}

HWY_INLINE V squaredNorm(const V (&v)[3]) {
    return v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
}

/// Where the gas at each point was when the layer lay undistorted, in voxels.
HWY_INLINE void traceBack(const EddyField& eddies, const EddyField::Layer& layer, const DetailBatch& batch,
                          float (&places)[3][kBatch]) {
    for (int i = 0; i < batch.count; i += kWidth) {
        V drift[3];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            drift[axis] = all(eddies.perVoxel * layer.age) * load(batch.velocity[axis] + i);
        const V carried = all(1) / hn::Sqrt(all(1) + squaredNorm(drift) * all(1 / square(kLongestDrift)));
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis)
            store(all(eddies.perVoxel) * load(batch.point[axis] + i) - carried * drift[axis] +
                      all(layer.offset[axis]),
                  places[axis] + i);
    }
}

HWY_INLINE void addOctave(const EddyField& eddies, int octave, float weight, const float (&places)[3][kBatch],
                          DetailBatch& batch) {
    const Eigen::Matrix3f& texelsFromVoxels = eddies.texelsFromVoxels[octave];
    const int count = inWholeVectors(batch.count);
    Trilinear<kBatch> lookup(EddyField::kTableSide, square(EddyField::kTableSide));
    for (int i = 0; i < count; i += kWidth) {
        Ints cell[3];
        V t[3];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            const V texel = all(texelsFromVoxels(axis, 0)) * load(places[0] + i) +
                            all(texelsFromVoxels(axis, 1)) * load(places[1] + i) +
                            all(texelsFromVoxels(axis, 2)) * load(places[2] + i);
            const V below = hn::Floor(texel);
            t[axis] = texel - below;
            cell[axis] = hn::And(hn::ConvertTo(IntTag(), below), hn::Set(IntTag(), EddyField::kTexels - 1));
        }
        lookup.locate(i, cell, t);
    }
    lookup.blend(eddies.table, count);
    for (int i = 0; i < count; i += kWidth) {
        V noise[4];
        lookup.valuesAt(i, noise);
#pragma GCC unroll 4
        for (int k = 0; k < 4; ++k)
            store(load(batch.result[k] + i) + all(weight) * noise[k], batch.result[k] + i);
    }
}

} // namespace

HWY_FLATTEN void sampleEddiesOnTarget(const EddyField& eddies, DetailBatch& batch) {
    std::memset(batch.result, 0, sizeof batch.result);
    for (const EddyField::Layer& layer : eddies.layers) {
        float places[3][kBatch];
        traceBack(eddies, layer, batch, places);
        for (int octave = 0; octave < eddies.octaves; ++octave)
            addOctave(eddies, octave, layer.weights[octave], places, batch);
    }
}

HWY_FLATTEN void sampleSmokeOnTarget(const SmokeFields& smoke, const EddyField& eddies, DetailBatch& batch,
                                     const GasMender& mend) {
    const VoxelGrid& grid = smoke.gas.grid();
    const Vec3f first = grid.centre(Vec3i::Zero()).cast<float>();
    const auto perVoxel = float(1 / grid.voxel);
    const Vec3f last = (grid.cells - Vec3i::Ones()).cast<float>();
    const int count = inWholeVectors(batch.count);
    Trilinear<kBatch> lookup(grid.cells.x(), std::ptrdiff_t(grid.cells.x()) * grid.cells.y());
    const auto placeOf = [&](int i, int axis) HWY_ATTR {
        return (load(batch.point[axis] + i) - all(first[axis])) * all(perVoxel);
    };
    for (int i = 0; i < count; i += kWidth)
        lookup.locateWithin(i, {placeOf(i, 0), placeOf(i, 1), placeOf(i, 2)}, last.data());

    float lumps[kBatch] = {};
    float shifts[3][kBatch] = {};
    V values[4];
    if (eddies.octaves > 0) {
        lookup.blend(&smoke.velocity[Vec3i::Zero()], count);
        for (int i = 0; i < count; i += kWidth) {
            lookup.valuesAt(i, values);
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis)
                store(values[axis], batch.velocity[axis] + i);
        }
        sampleEddiesOnTarget(eddies, batch);
        lookup.blend(&smoke.inward[Vec3i::Zero()], count);
        for (int i = 0; i < count; i += kWidth) {
            lookup.valuesAt(i, values);
            const V lump = load(batch.result[3] + i);
            V shift[3];
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; ++axis)
                shift[axis] =
                    all(kSwirlShift) * load(batch.result[axis] + i) + all(kCrownShift) * lump * values[axis];
            const V kept =
                all(1) / hn::Sqrt(all(1) + squaredNorm(shift) * all(1.0F / square(SmokeFields::kMostShift)));
            const auto shifted = [&](int axis) HWY_ATTR {
                store(kept * shift[axis], shifts[axis] + i);
                return placeOf(i, axis) + kept * shift[axis];
            };
            lookup.locateWithin(i, {shifted(0), shifted(1), shifted(2)}, last.data());
            store(hn::Min(hn::Max(lump, all(-kHighestLump)), all(kHighestLump)), lumps + i);
        }
    }

    lookup.blend(&smoke.gas[Vec3i::Zero()], count);
    for (int i = 0; i < count; i += kWidth) {
        lookup.valuesAt(i, values);
#pragma GCC unroll 3
        for (int k = 0; k < 3; ++k)
            store(values[k], batch.result[k] + i);
    }
    for (int i = 0; mend && i < batch.count; ++i) {
        const Vec3f point(batch.point[0][i], batch.point[1][i], batch.point[2][i]);
        Eigen::Array4f gas = batch.resultAt(i);
        mend(point, point + Vec3f(shifts[0][i], shifts[1][i], shifts[2][i]) / perVoxel, gas);
        for (int k = 0; k < 3; ++k)
            batch.result[k][i] = gas[k];
    }
    for (int i = 0; i < count; i += kWidth) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; ++k)
            values[k] = load(batch.result[k] + i);
        const V lump = load(lumps + i);
        store(values[0] * (all(1) + all(kCrownThickening) * lump), batch.result[0] + i);
        store(values[1] - (values[1] - all(smoke.stillTemperature)) * all(kCrownCooling) * lump,
              batch.result[1] + i);
        store(values[2] * (all(1) - all(kCrownQuenching) * lump), batch.result[2] + i);
    }
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(sampleEddiesOnTarget);
HWY_EXPORT(sampleSmokeOnTarget);

void sampleEddies(const EddyField& eddies, DetailBatch& batch) {
    HWY_DYNAMIC_DISPATCH(sampleEddiesOnTarget)(eddies, batch);
}

void sampleSmoke(const SmokeFields& smoke, const EddyField& eddies, DetailBatch& batch,
                 const GasMender& mend) {
    HWY_DYNAMIC_DISPATCH(sampleSmokeOnTarget)(smoke, eddies, batch, mend);
}

} // namespace brisance
#endif
