#include "core/refine/Projection.h"

#include "core/gas/Simd.h"
#include "core/geometry/BrickLayout.h"

#include <tbb/parallel_for.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/refine/Projection.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Neighbours = std::array<int, 6>;

/// Two Jacobi sweeps with these weights are the Chebyshev polynomial that best damps what a coarser level
/// cannot hold.
constexpr std::array kSweepWeights{0.57F, 1.68F};
/// The last level is only smoothed. The bake rules the motions that are larger than this many reach.
constexpr int kBottomSweepPairs = 6;

template <class Visit>
void forEachBrick(const Projection& projection, int side, const Visit& visit) {
    const int grain = 8192 / (side * side * side);
    tbb::parallel_for(tbb::blocked_range<int>(0, int(projection.neighbours.size()), grain),
                      [&](const tbb::blocked_range<int>& some) HWY_ATTR {
                          const FlushDenormals flush;
                          for (int brick = some.begin(); brick < some.end(); ++brick)
                              visit(brick);
                      });
}

/// A brick's N³ values, and the layer beyond each of its faces.
template <int N>
struct Halo {
    /// `values(index)` is a brick's first. Beyond the bricks is `open` times the value within, or `hard`
    /// times.
    template <class Values>
    HWY_INLINE Halo(const Values& values, int brick, const Neighbours& neighbours, float open, float hard)
        : own(values(brick)) {
        forSide<0>(values, neighbours, open, hard);
        forSide<1>(values, neighbours, open, hard);
        forSide<2>(values, neighbours, open, hard);
    }

    template <int Axis, class Values>
    HWY_INLINE void forSide(const Values& values, const Neighbours& neighbours, float open, float hard) {
        constexpr int step = std::array{1, N, N * N}[Axis];
        constexpr int u = std::array{N, 1, 1}[Axis];
        constexpr int v = std::array{N * N, N * N, N}[Axis];
        for (int high = 0; high < 2; ++high) {
            const int other = neighbours[2 * Axis + high];
            const float* from =
                other >= 0 ? values(other) + (1 - high) * (N - 1) * step : own + high * (N - 1) * step;
            const float scale = other >= 0 ? 1 : other == Projection::kHardSide ? hard : open;
            for (int j = 0; j < N; ++j)
                for (int i = 0; i < N; ++i)
                    faces[2 * Axis + high][j * N + i] = scale * from[j * v + i * u];
        }
    }

    const float* own;
    float faces[6][N * N];
};

/// A run of voxels along X, as many as a vector holds, with its neighbours.
template <int N>
struct Run {
    using Tag = hn::CappedTag<float, N>;
    using V = hn::Vec<Tag>;
    static constexpr int kWidth = int(hn::MaxLanes(Tag()));

    static HWY_INLINE V all(float value) { return hn::Set(Tag(), value); }
    static HWY_INLINE V load(const float* from) { return hn::LoadU(Tag(), from); }
    HWY_INLINE V at(const float* brick) const { return load(brick + place()); }
    HWY_INLINE void store(V value, float* brick) const { hn::StoreU(value, Tag(), brick + place()); }
    HWY_INLINE int place() const { return x + N * (y + N * z); }

    /// It may read one value before a brick or after it.
    HWY_INLINE V beside(const Halo<N>& halo, int side) const {
        const float* own = halo.own + place();
        const float* face = halo.faces[side];
        const auto lane = hn::Iota(Tag(), float(x));
        switch (side) {
        case 0:
            return hn::IfThenElse(lane == all(0), all(face[y + N * z]), load(own - 1));
        case 1:
            return hn::IfThenElse(lane == all(N - 1), all(face[y + N * z]), load(own + 1));
        case 2:
            return load(y == 0 ? face + x + N * z : own - N);
        case 3:
            return load(y == N - 1 ? face + x + N * z : own + N);
        case 4:
            return load(z == 0 ? face + x + N * y : own - N * N);
        default:
            return load(z == N - 1 ? face + x + N * y : own + N * N);
        }
    }
    HWY_INLINE V slope(const Halo<N>& halo, int axis) const {
        return all(0.5F) * (beside(halo, 2 * axis + 1) - beside(halo, 2 * axis));
    }
    /// Of  6 p − Σ neighbours = source.
    HWY_INLINE V residual(const Halo<N>& halo, const float* source) const {
        return at(source) - all(6) * at(halo.own) +
               ((beside(halo, 0) + beside(halo, 1)) + (beside(halo, 2) + beside(halo, 3)) +
                (beside(halo, 4) + beside(halo, 5)));
    }

    template <class Visit>
    static HWY_INLINE void forEach(const Visit& visit) {
        for (int k = 0; k < N; ++k)
            for (int j = 0; j < N; ++j)
                for (int i = 0; i < N; i += kWidth)
                    visit(Run{i, j, k});
    }

    int x;
    int y;
    int z;
};

/// The level with N values along a brick's side.
template <int N>
class Multigrid {
public:
    using R = Run<N>;
    static constexpr int kCount = N * N * N;

    explicit Multigrid(Projection& projection)
        : _projection(projection),
          _level(projection.levels[Projection::kLevels - std::bit_width(unsigned(N))]) {}

    static float* of(HugeVector<float>& field, int brick) {
        return Projection::valuesOf(field, kCount, brick);
    }
    float* source(int brick) const { return of(_level.source, brick); }

    /// The pressure is 0 half a fine voxel beyond the bricks, on every level.
    HWY_INLINE Halo<N> halo(HugeVector<float>& field, int brick) const {
        constexpr float cell = float(BrickSet::kSide) / N;
        return {[&](int index) { return of(field, index); }, brick, _projection.neighbours[brick],
                (1 - cell) / (1 + cell), 1};
    }
    HWY_INLINE Halo<N> pressure(int brick) const { return halo(_level.pressure, brick); }

    /// The first sweep, from zero, once the brick's source is there.
    HWY_INLINE void start(int brick) const {
        R::forEach([&](R run) HWY_ATTR {
            run.store(R::all(kSweepWeights[0] / 6) * run.at(source(brick)), of(_level.scratch, brick));
        });
    }

    void vCycle() const {
        sweep(_level.scratch, _level.pressure, kSweepWeights[1]);
        if constexpr (N > 1) {
            const Multigrid<N / 2> coarse(_projection);
            restrictResidual(coarse);
            coarse.vCycle();
            prolongate(coarse);
        }
        for (int pair = 0; pair < (N > 1 ? 1 : kBottomSweepPairs); ++pair) {
            sweep(_level.pressure, _level.scratch, kSweepWeights[1]);
            sweep(_level.scratch, _level.pressure, kSweepWeights[0]);
        }
    }

private:
    void sweep(HugeVector<float>& from, HugeVector<float>& to, float weight) const {
        forEachBrick(_projection, N, [&](int brick) HWY_ATTR {
            const Halo<N> old = halo(from, brick);
            const float* given = source(brick);
            float* swept = of(to, brick);
            R::forEach([&](R run) HWY_ATTR {
                run.store(run.at(old.own) + R::all(weight / 6) * run.residual(old, given), swept);
            });
        });
    }

    /// Cells twice as wide have four times the mean source.
    void restrictResidual(const auto& coarse) const {
        forEachBrick(_projection, N, [&](int brick) HWY_ATTR {
            const Halo<N> old = pressure(brick);
            const float* given = source(brick);
            float left[kCount];
            R::forEach([&](R run) HWY_ATTR { run.store(run.residual(old, given), left); });
            float* to = coarse.source(brick);
            for (int z = 0; z < N; z += 2) {
                for (int y = 0; y < N; y += 2) {
                    const float* row = left + N * (y + N * z);
                    float sums[N];
                    for (int x = 0; x < N; ++x)
                        sums[x] = (row[x] + row[x + N]) + (row[x + N * N] + row[x + N * N + N]);
                    for (int x = 0; x < N; x += 2)
                        *to++ = 0.5F * (sums[x] + sums[x + 1]);
                }
            }
            coarse.start(brick);
        });
    }

    /// Linear within each coarse cell. Steps between cells would show as terraces in the smoke.
    void prolongate(const auto& coarse) const {
        constexpr int half = N / 2;
        forEachBrick(_projection, N, [&](int brick) HWY_ATTR {
            const Halo<half> correction = coarse.pressure(brick);
            float slopes[3][kCount / 8];
            Run<half>::forEach([&](Run<half> run) HWY_ATTR {
                for (int axis = 0; axis < 3; ++axis)
                    run.store(Run<half>::all(0.25F) * run.slope(correction, axis), slopes[axis]);
            });
            float* to = of(_level.pressure, brick);
            for (int z = 0; z < half; ++z) {
                for (int y = 0; y < half; ++y) {
                    float row[3][N];
                    for (int x = 0; x < N; ++x) {
                        const int i = x / 2 + half * (y + half * z);
                        row[0][x] = correction.own[i] + (x % 2 == 0 ? -slopes[0][i] : slopes[0][i]);
                        row[1][x] = slopes[1][i];
                        row[2][x] = slopes[2][i];
                    }
                    for (int k = 0; k < 2; ++k)
                        for (int j = 0; j < 2; ++j)
                            for (int x = 0; x < N; ++x)
                                to[x + N * (2 * y + j + N * (2 * z + k))] +=
                                    row[0][x] + float(2 * j - 1) * row[1][x] + float(2 * k - 1) * row[2][x];
                }
            }
        });
    }

    Projection& _projection;
    Projection::Level& _level;
};

} // namespace

void projectOnTarget(Projection& projection, const HugeVector<StepBrick>& step,
                     HugeVector<FineBrick>& result) {
    constexpr int side = BrickSet::kSide;
    using R = Run<side>;
    const Multigrid<side> finest(projection);
    forEachBrick(projection, side, [&](int brick) HWY_ATTR {
        // The eddies run on unchanged into open air, and turn back at a hard side.
        const auto component = [&](int axis) HWY_ATTR {
            return Halo<side>([&](int index) { return step[index].eddies[axis].data(); }, brick,
                              projection.neighbours[brick], 1, -1);
        };
        const Halo<side> u = component(0);
        const Halo<side> v = component(1);
        const Halo<side> w = component(2);
        float* source = finest.source(brick);
        R::forEach([&](R run) HWY_ATTR {
            run.store(run.at(source) - (run.slope(u, 0) + run.slope(v, 1) + run.slope(w, 2)), source);
        });
        finest.start(brick);
    });
    finest.vCycle();
    forEachBrick(projection, side, [&](int brick) HWY_ATTR {
        const Halo<side> pressure = finest.pressure(brick);
        const StepBrick& from = step[brick];
        FineBrick& to = result[brick];
        R::forEach([&](R run) HWY_ATTR {
            const auto eddy = [&](int axis) HWY_ATTR {
                return run.at(from.eddies[axis].data()) - run.slope(pressure, axis);
            };
            const auto carried = [&](int field) HWY_ATTR { return run.at(from.carried[field].data()); };
            hn::StoreInterleaved4(eddy(0), eddy(1), eddy(2), R::all(0), R::Tag(),
                                  to.eddies[run.place()].data());
            hn::StoreInterleaved4(carried(0), carried(1), carried(2), carried(3), R::Tag(),
                                  to.carried[run.place()].data());
        });
    });
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(projectOnTarget);

void Projection::prepare(const BrickSet& set, const CellRange& hardLimits) {
    neighbours.resize(set.size());
    for (int brick = 0; brick < set.size(); ++brick) {
        for (int side = 0; side < 6; ++side) {
            const Vec3i next = set[brick] + stepAcross(side);
            neighbours[brick][side] = hardLimits.contains(next) ? set.find(next) : kHardSide;
        }
    }
    for (int depth = 0; depth < kLevels; ++depth)
        for (HugeVector<float>* field :
             {&levels[depth].source, &levels[depth].pressure, &levels[depth].scratch})
            resizeDiscarding(*field,
                             std::size_t(set.size()) * (BrickSet::kVoxels >> (3 * depth)) + 2 * kPadding);
}

void Projection::project(const HugeVector<StepBrick>& step, HugeVector<FineBrick>& result) {
    resizeDiscarding(result, step.size());
    HWY_DYNAMIC_DISPATCH(projectOnTarget)(*this, step, result);
}

} // namespace brisance
#endif
