#include "core/refine/StepKernel.h"

#include "core/refine/FineWalls.h"
#include "core/volume/NoiseTile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/refine/StepKernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/refine/Advection-inl.h"

#ifndef BRISANCE_STEP_KERNEL_CONSTANTS
#define BRISANCE_STEP_KERNEL_CONSTANTS
namespace brisance {
namespace {

/// The eddies carry gas no further than this in a step, in voxels.
constexpr float kMostDrift = 4;
/// Gas is wholly exposed where smoke covers less than the first share of the space around it, and sheltered
/// where it covers more than the second. A flat edge is at a half, so crowns cool and creases stay bright.
constexpr float kExposedCover = 0.35F;
constexpr float kShelteredCover = 0.8F;
/// What a step's burning may swell or shrink a voxel by.
constexpr float kMostSwelling = 0.15F;
/// Gas this far above the air's temperature, in K, is all fire, and leaves the full yield of soot.
constexpr float kFullFire = 1500;
/// The disturbance is strongest where this share of the space around is smoke: just outside its edge.
constexpr float kInnerKick = 0.25F;

} // namespace
} // namespace brisance
#endif

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

struct Scratch {
    alignas(64) float smooth[BrickNodes::kFields][kVoxels];
    Points carriedFrom; ///< By the bake's flow alone.
    Points points;
    Window eddies;
    Window carried;
};

HWY_INLINE V clamped(V value, float low, float high) {
    return hn::Min(hn::Max(value, all(low)), all(high));
}

/// Trilinear, an axis at a time.
template <int Nodes>
HWY_INLINE void expand(const float* nodes, float* voxels) {
    constexpr int spacing = kSide / (Nodes - 1);
    const auto part = [](int i) { return (float(i % spacing) + 0.5F) / spacing; };
    alignas(64) float rows[Nodes * Nodes][kSide];
    for (int row = 0; row < Nodes * Nodes; ++row) {
        const float* from = nodes + row * Nodes;
        for (int x = 0; x < kSide; ++x)
            rows[row][x] = from[x / spacing] + part(x) * (from[x / spacing + 1] - from[x / spacing]);
    }
    alignas(64) float planes[Nodes][kSide * kSide];
    for (int z = 0; z < Nodes; ++z) {
        for (int y = 0; y < kSide; ++y) {
            const float* low = rows[z * Nodes + y / spacing];
            const float* high = rows[z * Nodes + y / spacing + 1];
            for (int x = 0; x < kSide; ++x)
                planes[z][y * kSide + x] = low[x] + part(y) * (high[x] - low[x]);
        }
    }
    for (int z = 0; z < kSide; ++z) {
        for (int i = 0; i < kSide * kSide; i += kWidth) {
            const V low = load(planes[z / spacing] + i);
            store(hn::MulAdd(all(part(z)), load(planes[z / spacing + 1] + i) - low, low),
                  voxels + z * kSide * kSide + i);
        }
    }
}

const Points& voxelOffsets() {
    static const Points offsets = [] {
        Points points{};
        for (int i = 0; i < kVoxels; ++i)
            for (int axis = 0; axis < 3; ++axis)
                points.along[axis][i] = float(BrickSet::offsetOf(i)[axis]);
        return points;
    }();
    return offsets;
}

CellRange widened(const CellRange& range, int below, int above) {
    return {range.min() - Vec3i::Constant(below), range.max() + Vec3i::Constant(above)};
}

/// Finds where each voxel's gas was a step ago: back along the bake's flow, and then along the eddies by the
/// midpoint rule. The eddies ride on that flow, so they are read where it has come from.
void traceBack(Scratch& s, const FineGas& gas, const Vec3i& brick, const StepConstants& c) {
    // Far enough within the limits for the interpolation.
    const Vec3f low = (c.limits.min() - kSide * brick).cast<float>() + Vec3f::Ones();
    const Vec3f high = low.cwiseMax((c.limits.max() - kSide * brick).cast<float>() - Vec3f::Ones());
    const Points& offsets = voxelOffsets();
    for (int axis = 0; axis < 3; ++axis)
        for (int i = 0; i < kVoxels; i += kWidth)
            store(clamped(load(offsets.along[axis] + i) + load(s.smooth[BrickNodes::kShift + axis] + i),
                          low[axis], high[axis]),
                  s.carriedFrom.along[axis] + i);

    constexpr int halfDrift = int(kMostDrift) / 2;
    s.eddies.gather(gas, &FineBrick::eddies, brick,
                    widened(s.carriedFrom.floors(), halfDrift, halfDrift + 1));
    const auto drift = [&](const Points& at, float share) HWY_ATTR {
        for (int i = 0; i < kVoxels; i += kWidth) {
            V eddy[3];
            s.eddies.trilinear(at, i, eddy);
            for (int axis = 0; axis < 3; ++axis) {
                const V moved = all(share) * clamped(all(c.voxelsPerSpeed) * eddy[axis], -0.99F * kMostDrift,
                                                     0.99F * kMostDrift);
                store(clamped(load(s.carriedFrom.along[axis] + i) - moved, low[axis], high[axis]),
                      s.points.along[axis] + i);
            }
        }
    };
    drift(s.carriedFrom, 0.5F);
    drift(s.points, 1);
}

/// Redoes the voxels whose path or stencil meets a wall: the path stops short of it, and the interpolation is
/// trilinear among the open voxels.
void advectBesideWalls(const Scratch& s, const FineWalls& walls, const Vec3i& brick, const CellRange& reach,
                       StepBrick& result) {
    const Vec3i first = kSide * brick;
    const Vec3i size = reach.sizes() + Vec3i::Ones();
    std::vector<std::uint8_t> solid;
    solid.reserve(size.prod());
    forEachIndex(reach.min(), reach.max(),
                 [&](const Vec3i& at) { solid.push_back(walls.isSolid(first + at) ? 1 : 0); });
    const auto flagAt = [&](const Vec3i& voxel) {
        const Vec3i at = voxel - reach.min();
        return &solid[at.x() + size.x() * (at.y() + size.y() * at.z())];
    };
    const auto stencilIsOpen = [&](const Vec3i& low) {
        std::uint32_t found = 0;
        const std::uint8_t* corner = flagAt(low - Vec3i::Ones());
        for (int row = 0; row < 16; ++row) {
            std::uint32_t four = 0;
            std::memcpy(&four, corner + size.x() * (row % 4 + size.y() * (row / 4)), sizeof(four));
            found |= four;
        }
        return found == 0;
    };

    const Vec3f firstCentre = first.cast<float>() + Vec3f::Constant(0.5F);
    for (int i = 0; i < kVoxels; ++i) {
        Float4 eddies = Float4::Zero();
        Float4 carried = Float4::Zero();
        if (*flagAt(BrickSet::offsetOf(i)) == 0) {
            const Vec3f traced(s.points.along[0][i], s.points.along[1][i], s.points.along[2][i]);
            const Vec3f stop =
                walls.stopShort(firstCentre + BrickSet::offsetOf(i).cast<float>(), firstCentre + traced);
            if (stop == firstCentre + traced && stencilIsOpen(traced.array().floor().cast<int>()))
                continue;
            const Vec3f point = stop - firstCentre;
            const Vec3i low = point.array().floor().cast<int>();
            float total = 1e-9F;
            forEachIndex(low, low + Vec3i::Ones(), [&](const Vec3i& at) {
                const float weight =
                    *flagAt(at) != 0 ? 0 : (1 - (point - at.cast<float>()).array().abs()).prod();
                total += weight;
                eddies += weight * Float4::Map(s.eddies.record(at.x(), at.y(), at.z()));
                carried += weight * Float4::Map(s.carried.record(at.x(), at.y(), at.z()));
            });
            eddies /= total;
            carried /= total;
        }
        for (int axis = 0; axis < 3; ++axis)
            result.eddies[axis][i] = eddies[axis];
        for (int field = 0; field < 4; ++field)
            result.carried[field][i] = carried[field];
    }
}

void advect(Scratch& s, const FineGas& gas, const FineWalls& walls, const Vec3i& brick,
            const StepConstants& c, StepBrick& result) {
    traceBack(s, gas, brick, c);
    const CellRange stencils = widened(s.points.floors(), 1, 2);
    const CellRange own(Vec3i::Zero(), Vec3i::Constant(kSide - 1));
    const CellRange paths = stencils.merged(widened(own, 1, 1));
    const bool walled = walls.anyIn(paths.translated(kSide * brick));
    const CellRange& needed = walled ? paths : stencils;
    if (!s.eddies.covers(needed))
        s.eddies.gather(gas, &FineBrick::eddies, brick, needed);
    s.eddies.tricubic(s.points, result.eddies);
    s.carried.gather(gas, &FineBrick::carried, brick, needed);
    if (s.carried.anyPositive())
        s.carried.tricubic(s.points, result.carried);
    else
        result.carried = {};
    if (walled)
        advectBesideWalls(s, walls, brick, paths, result);

    if (!c.limits.contains(own.translated(kSide * brick)))
        for (int i = 0; i < kVoxels; ++i)
            if (!c.limits.contains(kSide * brick + BrickSet::offsetOf(i)))
                for (BrickField& field : result.carried)
                    field[i] = 0;
}

/// Burning, and cooling by exposure. Only the flame's departure from the mean around it heats and swells the
/// gas here, since the bake has the mean.
HWY_INLINE void burn(const Scratch& s, const StepConstants& c, int i, StepBrick& gas, float* divergence) {
    const auto carried = [&](int field) HWY_ATTR { return hn::Max(load(&gas.carried[field][i]), zero()); };
    const V exposure = clamped((all(kShelteredCover) - load(s.smooth[BrickNodes::kCover] + i)) *
                                   all(1 / (kShelteredCover - kExposedCover)),
                               0, 1);
    const V kept = all(1) / (all(1) + all(c.cooling) * exposure * exposure);
    const V flame = carried(kFineFlame) * kept;
    const V swelling = clamped(all(c.heating) * (flame - load(s.smooth[BrickNodes::kMeanFlame] + i)),
                               -kMostSwelling, kMostSwelling);
    const V heat = carried(kFineHeat);
    const V soot = all(c.sootYield / kFullFire) * (all(1) - kept) * hn::Min(heat, all(kFullFire));
    const auto unlessThin = [&](V density) HWY_ATTR {
        const V left = density - all(c.fading) * hn::Max(all(c.thinSmoke) - density, zero());
        return hn::Max(left, zero());
    };
    const V smoke = unlessThin(carried(kFineSmoke) * (all(1) + soot));
    const Mask smoky = smoke > zero();
    store(smoke, &gas.carried[kFineSmoke][i]);
    store(unlessThin(carried(kFineDust)), &gas.carried[kFineDust][i]);
    store(hn::IfThenElseZero(smoky, flame), &gas.carried[kFineFlame][i]);
    store(hn::IfThenElseZero(smoky, hn::Min(heat * kept * (all(1) + swelling), all(c.mostHeat))),
          &gas.carried[kFineHeat][i]);
    store(swelling * all(1 / c.voxelsPerSpeed), divergence + i);
}

HWY_INLINE void accelerate(const Scratch& s, const StepConstants& c, int i, const float* noise,
                           StepBrick& gas) {
    V kick[4];
    hn::LoadInterleaved4(Tag(), noise + 4 * i, kick[0], kick[1], kick[2], kick[3]);
    // It peaks where a third of the space around is smoke: just outside the edge.
    const V cover = load(s.smooth[BrickNodes::kCover] + i);
    const V edge = all(6.75F) * cover * (all(1) - cover) * (all(1) - cover) + all(kInnerKick) * cover;
    V eddy[3];
    V squares = all(1e-12F);
    for (int axis = 0; axis < 3; ++axis) {
        eddy[axis] = all(c.eddiesKept) * load(&gas.eddies[axis][i]) +
                     edge * (load(s.smooth[BrickNodes::kKick + axis] + i) +
                             load(s.smooth[BrickNodes::kFineKick] + i) * kick[axis]);
        if (axis == 2) {
            // By the Atwood number against the gas around.
            const V heat = load(&gas.carried[kFineHeat][i]);
            const V around = load(s.smooth[BrickNodes::kMeanHeat] + i);
            eddy[axis] = eddy[axis] +
                         all(2 * c.buoyancy) * (heat - around) / (heat + around + all(2 * c.airTemperature));
        }
        squares = squares + eddy[axis] * eddy[axis];
    }
    const V scale = hn::Min(all(1), all(c.mostEddySpeed) / hn::Sqrt(squares));
    for (int axis = 0; axis < 3; ++axis)
        store(scale * eddy[axis], &gas.eddies[axis][i]);
}

} // namespace

void stepOnTarget(const FineGas& gas, const FineWalls& walls, const Vec3i& brick, const BrickNodes& nodes,
                  const StepConstants& constants, StepBrick& result, float* divergence) {
    static thread_local const auto scratch = std::make_unique<Scratch>();
    Scratch& s = *scratch;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization)
    const StepConstants c = constants; // A copy that no store can alias.
    for (int field = 0; field < BrickNodes::kFields; ++field) {
        if (nodes.alongSide == 3)
            expand<3>(nodes.values[field], s.smooth[field]);
        else
            expand<5>(nodes.values[field], s.smooth[field]);
    }
    advect(s, gas, walls, brick, c, result);

    alignas(64) float noise[4 * kVoxels];
    const NoiseTile& tile = NoiseTile::shared();
    const Vec3i corner = kSide * brick + c.noiseOffset;
    for (int row = 0; row < kSide * kSide; ++row)
        std::memcpy(noise + 4 * kSide * row,
                    tile.row(corner.x(), corner.y() + row % kSide, corner.z() + row / kSide)->data(),
                    sizeof(Float4) * kSide);
    for (int i = 0; i < kVoxels; i += kWidth) {
        burn(s, c, i, result, divergence);
        accelerate(s, c, i, noise, result);
    }
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(stepOnTarget);

void stepBrick(const FineGas& gas, const FineWalls& walls, const Vec3i& brick, const BrickNodes& nodes,
               const StepConstants& constants, StepBrick& result, float* divergence) {
    HWY_DYNAMIC_DISPATCH(stepOnTarget)(gas, walls, brick, nodes, constants, result, divergence);
}

} // namespace brisance
#endif
